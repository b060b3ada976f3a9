! Sieves the primes below 65536, again and again.
! @machine sparc-isem
LIMIT = 65536
start:  set     130, %l0
        set     marks, %l1
        set     LIMIT, %l2
        mov     1, %l5
round:  clr     %l3
clear:  clr     [%l1 + %l3]
        add     %l3, 4, %l3
        cmp     %l3, %l2
        bl,a    clear + 4
        clr     [%l1 + %l3]
        mov     2, %l3
test:   ldub    [%l1 + %l3], %o0
        tst     %o0
        bne     next
        add     %l3, %l3, %l4
cross:  cmp     %l4, %l2
        bge     next
        nop
        stb     %l5, [%l1 + %l4]
        ba      cross
        add     %l4, %l3, %l4
next:   inc     %l3
        cmp     %l3, %l2
        bl      test
        nop
        deccc   %l0
        bg      round
        nop
        ta      0

        .data
marks:  .skip   LIMIT
