# The registers and heap at the start, the entry, a division that overflows, and a call that is not taken.
        .macro  p(%r)
        move    $a0,%r
        li      $v0,1
        syscall
        li      $a0,32
        li      $v0,11
        syscall
        .end_macro
        p($a0)
        p($a1)
        p($sp)
        p($gp)
        p($ra)
        li      $a0,5
        li      $v0,9
        syscall
        p($v0)
        li      $a0,1
        li      $v0,9
        syscall
        p($v0)
main:   li      $t0,0x80000000
        li      $t1,-1
        div     $t0,$t1
        mflo    $t2
        p($t2)
        bltzal  $zero,main
        p($ra)
