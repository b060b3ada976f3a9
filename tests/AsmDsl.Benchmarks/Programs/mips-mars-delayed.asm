# Fills an array with random words and sorts it by insertion, through a routine that compares, again and again.
# @machine mips-mars-delayed
        .eqv    ROUNDS 1300
        .eqv    BYTES 1024
        .data
cells:  .space  1024

        .text
        .globl  main
main:   li      $s0, ROUNDS
        la      $s1, cells
        li      $s2, 1664525
        li      $s3, 1
again:  li      $t0, 0
fill:   mul     $s3, $s3, $s2
        addiu   $s3, $s3, 1013
        sw      $s3, cells($t0)
        addi    $t0, $t0, 4
        blt     $t0, BYTES, fill
        nop
        addi    $s4, $s1, 4
        addi    $s6, $s1, BYTES
take:   lw      $a0, ($s4)
        move    $s5, $s4
shift:  jal     less
        lw      $a1, -4($s5)
        beqz    $v0, place
        nop
        addi    $s5, $s5, -4
        bne     $s5, $s1, shift
        sw      $a1, 4($s5)
place:  sw      $a0, ($s5)
        addi    $s4, $s4, 4
        blt     $s4, $s6, take
        nop
        addi    $s0, $s0, -1
        bgtz    $s0, again
        nop
        lw      $a0, 512($s1)
        li      $v0, 1
        syscall
        li      $v0, 10
        syscall

less:   jr      $ra
        slt     $v0, $a0, $a1
