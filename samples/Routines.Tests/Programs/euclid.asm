! @machine sparc
! @routine int Gcd(int a, int b)
gcd:    subcc   %o0, %o1, %o2
        bg,a    gcd
         mov    %o2, %o0
        bl,a    gcd
         neg    %o2, %o1
        retl
         nop
