# Reads a number, and writes the primes below it.
# @machine mips
# @class Machines.Tests.Mips.Primes
        .eqv    PRINT_INT 1
        .eqv    PRINT_STRING 4
        .eqv    READ_INT 5
        .eqv    EXIT 10

        .macro  system (%call)
        li      $v0, %call
        syscall
        .end_macro

        .data
# @data char[1]
gap:    .asciiz " "

        .text
        .globl  main
main:   system  (READ_INT)
        move    $s1, $v0
        li      $s0, 2
next:   bge     $s0, $s1, done
        move    $a0, $s0
        jal     is_prime
        beqz    $v0, skip
        move    $a0, $s0
        system  (PRINT_INT)
        la      $a0, gap
        system  (PRINT_STRING)
skip:   addi    $s0, $s0, 1
        b       next
done:   system  (EXIT)

# Tries each divisor up to the square root.
# @routine bool IsPrime(int n)
is_prime:
        sge     $v0, $a0, 2
        li      $t0, 2
try:    div     $a0, $t0
        mflo    $t1
        blt     $t1, $t0, known
        mfhi    $t1
        addi    $t0, $t0, 1
        bnez    $t1, try
        li      $v0, 0
known:  jr      $ra

# The mean of some doubles.
# @routine double Mean(ReadOnlySpan<double> values, int count)
mean:   mtc1    $a1, $f4
        cvt.d.w $f4, $f4
        li.d    $f0, 0.0
more:   l.d     $f6, ($a0)
        add.d   $f0, $f0, $f6
        addu    $a0, $a0, 8
        sub     $a1, $a1, 1
        bgtz    $a1, more
        div.d   $f0, $f0, $f4
        jr      $ra
