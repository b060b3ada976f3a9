! Smooths an array of doubles with a running average, and sums its squares, again and again.
! @machine sparc-sunos
COUNT = 1000
        .global _main
_main:  save    %sp, -96, %sp
        set     20000, %l0
        set     values, %l1
        set     8 * COUNT, %l3
        ldd     [%l1 - 16], %f10
        ldd     [%l1 - 8], %f0
        ldd     [%l1 - 8], %f6
round:  clr     %l2
step:   ldd     [%l1 + %l2], %f2
        faddd   %f0, %f2, %f0
        fmuld   %f0, %f10, %f0
        std     %f0, [%l1 + %l2]
        fmuld   %f0, %f0, %f4
        add     %l2, 8, %l2
        faddd   %f6, %f4, %f6
        cmp     %l2, %l3
        bl      step
        nop
        deccc   %l0
        bg      round
        ldd     [%l1 - 8], %f0
        ret
        restore %g0, 0, %o0

        .data
        .align  8
        .double 0r0.499, 0r3.7
values: .rept   COUNT
        .double 0r1.1
        .endr
