! Routines that are wrong, but give the right answer in a plain run.
! @machine sparc
        .text

! Adds one element too many.
! @routine int Sum(ReadOnlySpan<int> values, int count)
sum:    clr     %o2
1:      ld      [%o0], %o3
        add     %o2, %o3, %o2
        deccc   %o1
        bge     1b
         inc    4, %o0
        retl
         mov    %o2, %o0

! Expects zero in a fresh block, and never frees it.
! @routine int Successor(int n)
successor:
        save    %sp, -96, %sp
        call    malloc
         mov    4, %o0
        ld      [%o0], %l0
        add     %l0, %i0, %i0
        ret
         restore %i0, 1, %o0

! Never frees its copy.
! @routine int Length(string text)
length: save    %sp, -96, %sp
        call    strdup
         mov    %i0, %o0
        call    strlen
         nop
        ret
         restore %o0, 0, %o0
