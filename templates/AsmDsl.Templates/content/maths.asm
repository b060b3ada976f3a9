! Any .asm file with a @machine comment becomes a class. This one is MathsProgram.
! @machine sparc

! The larger of two numbers.
! @routine int Max(int a, int b)
max:    cmp     %o0, %o1
        bl,a    done
         mov    %o1, %o0                ! runs only if the branch is taken
done:   retl
         nop
