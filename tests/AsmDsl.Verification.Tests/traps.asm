# @machine mips
# @class AsmDsl.Verification.Tests.Traps
        .data
# @data int
head:   .word 0
port:   .word 0
# @data int[2]
pair:   .word 3, 4
        .text
# @routine int Ruin(Span<int> values, int n)
ruin:   sw      $a1, 0($a0)
        li      $v0, 0
        jr      $ra
# The port's value when n is 77, and otherwise 0.
# @routine int Sense(int n)
sense:  lw      $t0, port
        xori    $t1, $a0, 77
        li      $v0, 0
        movz    $v0, $t0, $t1
        jr      $ra
# Puts n in a new node at the head of the list, and gives the node's address.
# @routine int Push(int n)
push:   move    $t1, $a0
        li      $a0, 8
        li      $v0, 9
        syscall
        sw      $t1, 0($v0)
        sw      $v0, head
        jr      $ra
# @routine void Keep(int n)
keep:   sw      $a0, pair
        jr      $ra
# @routine int Echo(int n)
echo:   li      $v0, 1
        syscall
        li      $v0, 12
        syscall
        jr      $ra
# @routine int Same(int n)
same:   move    $v0, $a0
        jr      $ra
