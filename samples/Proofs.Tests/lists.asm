! Routines on arrays and text.
! @machine sparc
! @class Proofs.Tests.Lists
        .text

! Sorts by insertion, smallest first.
! @routine void Sort(Span<int> values, int count)
sort:   sll     %o1, 2, %o1             ! offsets are in bytes
        mov     4, %o2
next:   cmp     %o2, %o1
        bge     sorted
         mov    %o2, %o3
        ld      [%o0 + %o2], %o4
shift:  subcc   %o3, 4, %o5
        bneg    place
         nop
        ld      [%o0 + %o5], %g1
        cmp     %g1, %o4
        ble     place
         nop
        st      %g1, [%o0 + %o3]
        ba      shift
         mov    %o5, %o3
place:  st      %o4, [%o0 + %o3]
        ba      next
         inc    4, %o2
sorted: retl
         nop

! Counts the bytes before the first zero.
! @routine int Length(string text)
strlen: clr     %o1
1:      ldub    [%o0 + %o1], %o2
        tst     %o2
        bne,a   1b
         inc    %o1
        retl
         mov    %o1, %o0

! Adds two values to a sum that it forgets to clear.
! @routine int LuckySum(ReadOnlySpan<int> pair)
lucky:  ld      [%o0], %o1
        ld      [%o0 + 4], %o2
        add     %o3, %o1, %o3           ! asmdsl-ignore ASM3002
        retl
         add    %o3, %o2, %o0
