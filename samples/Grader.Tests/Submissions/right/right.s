! A right answer.
        .global sum
sum:    clr     %o2
next:   tst     %o1
        be      done
         nop
        ld      [%o0], %o3
        dec     %o1
        add     %o2, %o3, %o2
        ba      next
         inc    4, %o0
done:   retl
         mov    %o2, %o0
