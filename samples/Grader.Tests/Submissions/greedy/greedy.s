! Eats memory, a page at a time.
        .global sum
sum:    save    %sp, -96, %sp
again:  call    malloc
         mov    4000, %o0
        ba      again
         st     %i1, [%o0]
