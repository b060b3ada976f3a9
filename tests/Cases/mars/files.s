# Other flags than 0, 1 and 9 fail, as does opening a file twice. Closing gives no result.
        .macro  p(%r)
        move    $a0,%r
        li      $v0,1
        syscall
        li      $a0,32
        li      $v0,11
        syscall
        .end_macro
        .data
n:      .asciiz "f.tmp"
        .text
        .macro  o(%f)
        la      $a0,n
        li      $a1,%f
        li      $v0,13
        syscall
        p($v0)
        .end_macro
        o(0x41)
        o(1)
        o(0)
        li      $a0,3
        li      $v0,16
        syscall
        p($v0)
        o(9)
