; Mixes a table of 1000 words through a routine, 20000 times.
        . = 1000
start:  mov     #20000., r5
        clr     r0
round:  mov     #table, r1
        mov     #1000., r2
item:   mov     (r1), r3
        jsr     pc, mix
        mov     r0, (r1)+
        sob     r2, item
        sob     r5, round
        bic     #^C77, r0
        add     #60, r0
        movb    r0, @#177566
        halt
mix:    add     r3, r0
        rol     r0
        xor     r2, r0
        rts     pc
table:  .blkw   1000.
        .end    start
