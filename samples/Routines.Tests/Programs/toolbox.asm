! Routines on bits, arrays and text.
! @machine sparc
        .text

! Counts the bits that are set.
! @routine int CountBits(uint value)
count_bits:
        clr     %o1
1:      tst     %o0
        be      2f
         sub    %o0, 1, %o2
        and     %o0, %o2, %o0           ! drops the lowest bit that is set
        ba      1b
         inc    %o1
2:      retl
         mov    %o1, %o0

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

! Adds the decimal digits in some text to the tally, and counts them.
! @routine int CountDigits(string text)
count_digits:
        set     tally, %o2
        clr     %o1
1:      ldub    [%o0], %o3
        tst     %o3
        be      2f
         sub    %o3, '0', %o3
        cmp     %o3, 9
        bgu     1b
         inc    %o0
        sll     %o3, 2, %o3
        ld      [%o2 + %o3], %o4
        inc     %o4
        st      %o4, [%o2 + %o3]
        ba      1b
         inc    %o1
2:      retl
         mov    %o1, %o0

        .data
        .align  4
! How often each digit has been seen.
! @data int[10]
tally:  .skip   40
