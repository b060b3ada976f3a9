! Fills an array with random words and sorts it by insertion, through a routine that compares, again and again.
! @machine sparc
COUNT = 256
        .global main
main:   save    %sp, -96, %sp
        set     1000, %l0
        set     cells, %l1
        set     1664525, %l2
        mov     1, %l3
round:  clr     %l4
fill:   umul    %l3, %l2, %l3
        add     %l3, 1013, %l3
        st      %l3, [%l1 + %l4]
        cmp     %l4, 4 * (COUNT - 1)
        bl      fill
        add     %l4, 4, %l4
        call    sort
        mov     %l1, %o0
        deccc   %l0
        bg      round
        nop
        ret
        restore %g0, 0, %o0

sort:   save    %sp, -96, %sp
        mov     4, %l0
next:   ld      [%i0 + %l0], %l2
        add     %i0, %l0, %l1
shift:  ld      [%l1 - 4], %l3
        call    order
        mov     %l3, %o0
        bleu    place
        nop
        st      %l3, [%l1]
        sub     %l1, 4, %l1
        cmp     %l1, %i0
        bgu     shift
        nop
place:  st      %l2, [%l1]
        cmp     %l0, 4 * (COUNT - 1)
        bl      next
        add     %l0, 4, %l0
        ret
        restore

order:  retl
        cmp     %o0, %l2

        .section ".bss"
        .align  4
cells:  .skip   4 * COUNT
