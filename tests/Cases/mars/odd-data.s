# Data that MARS reads in ways of its own. Much of it draws a warning.
        .macro  p(%r)
        move    $a0,%r
        li      $v0,1
        syscall
        li      $a0,32
        li      $v0,11
        syscall
        .end_macro
        .eqv    N 10
        .extern g 1
        .extern h 4
        .data   junk
        5
x:      .word   N-1, 3+4
        .byte   300, 1
e:      .word
s:      .asciiz "a\012\x41é" "b""c"
        .asciz  "gone"
        .space  3
                "more"
u:      .asciiz "open
v:      .asciiz "back\\"
        .foo    1
        .float  N
        .half   70000:2
        li      $t0, 1
        .text:  nop
        la      $t0,e
        p($t0)
        la      $t0,h
        p($t0)
        la      $a0,s+7
        li      $v0,4
        syscall
        lw      $t0($sp)
        li      $t0-3
