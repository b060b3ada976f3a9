! @machine sparc

! @routine int Gcd(int a, int b)
gcd:    save    %sp, -96, %sp
        st      %i0, [%fp + 68]
1:      subcc   %i0, %i1, %l0
        bg,a    1b
         mov    %l0, %i0
        bl,a    1b
         sub    %i1, %i0, %i1
        ret
         restore
