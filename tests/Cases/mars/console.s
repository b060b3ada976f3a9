# Every read takes a whole line.
        .macro  p(%r)
        move    $a0,%r
        li      $v0,1
        syscall
        li      $a0,32
        li      $v0,11
        syscall
        .end_macro
        .data
b:      .space  9
        .text
        li      $v0,12
        syscall
        p($v0)
        la      $a0,b
        li      $a1,3
        li      $v0,8
        syscall
        li      $v0,4
        syscall
        la      $a0,b
        li      $a1,9
        li      $v0,8
        syscall
        li      $v0,4
        syscall
        li      $v0,5
        syscall
        p($v0)
        li      $v0,6
        syscall
        mov.s   $f12,$f0
        li      $v0,2
        syscall
        li      $v0,7
        syscall
        mov.d   $f12,$f0
        li      $v0,3
        syscall
        li      $v0,5
        syscall
