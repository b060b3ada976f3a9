! Neither counts down nor moves on, so it never returns.
        .global sum
sum:    clr     %o2
next:   tst     %o1
        be      done
         nop
        ld      [%o0], %o3
        add     %o2, %o3, %o2
        ba      next
         nop
done:   retl
         mov    %o2, %o0
