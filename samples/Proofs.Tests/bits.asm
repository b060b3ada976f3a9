! @machine sparc
! @class Proofs.Tests.Bits
        .text

! @routine int Max(int a, int b)
max:    cmp     %o0, %o1
        bl,a    1f
         mov    %o1, %o0
1:      retl
         nop

! Reverses a word, one bit at a time, and stops once no set bit is left.
! @routine uint ReverseByLoop(uint value)
reverse_by_loop:
        clr     %o1
        sethi   %hi(0x80000000), %o2
1:      btst    1, %o0
        be      2f
         srl    %o0, 1, %o0
        or      %o1, %o2, %o1
2:      tst     %o0
        bne     1b
         srl    %o2, 1, %o2
        retl
         mov    %o1, %o0

! Exchanges the fields that a mask picks with their neighbours on the left.
        .macro  exchange mask, width
        set     \mask, %o2
        srl     %o0, \width, %o1
        and     %o1, %o2, %o1
        and     %o0, %o2, %o0
        sll     %o0, \width, %o0
        or      %o0, %o1, %o0
        .endm

! Reverses a word without a branch.
! @routine uint Reverse(uint value)
reverse:
        exchange 0x55555555, 1
        exchange 0x33333333, 2
        exchange 0x0f0f0f0f, 4
        exchange 0x00ff00ff, 8
        exchange 0x0000ffff, 16
        retl
         nop
