! @machine sparc
! @class AsmDsl.Verification.Tests.Counter
        .data
! @data int
total:  .word   0
! @data int[2]
last:   .word   7, 8

        .text
! Adds to the total, keeps the amount, and returns the total.
! @routine int Add(int amount)
add_up: set     total, %o1
        st      %o0, [%o1 + 8]
        ld      [%o1], %o2
        add     %o0, %o2, %o0
        retl
         st     %o0, [%o1]

! @routine long Swap(long value)
halves: mov     %o0, %o2
        mov     %o1, %o0
        retl
         mov    %o2, %o1

! @routine bool IsSet(int value)
is_set: retl
         nop

! @routine sbyte Low(int value)
low:    retl
         nop

! @routine char Next(char letter)
next:   retl
         inc    %o0

! Exchanges two values, and returns the one that is now first.
! @routine short Exchange(Span<short> pair)
exchange:
        ldsh    [%o0], %o1
        ldsh    [%o0 + 2], %o2
        sth     %o1, [%o0 + 2]
        sth     %o2, [%o0]
        retl
         mov    %o2, %o0

! @routine char Second(string text)
second: retl
         ldub   [%o0 + 1], %o0
