! @machine sparc

! The greatest common divisor of two numbers.
! @routine uint Gcd(uint a, uint b)
gcd:    wr      %g0, %y
        tst     %o1
        be      done
         nop
        udiv    %o0, %o1, %o2
        umul    %o2, %o1, %o2
        sub     %o0, %o2, %o2           ! the remainder
        mov     %o1, %o0
        ba      gcd
         mov    %o2, %o1
done:   retl
         nop

! Reads the word at an address.
! @routine int Peek(uint address)
peek:   retl
         ld     [%o0], %o0
