! Reads numbers up to the end of the input, and prints their mean.
! @machine sparc
! @class Machines.Tests.Sparc.Averages
MOST = 100

        .section ".rodata"
number: .asciz  "%lf"
report: .asciz  "mean of %d: %.2f\n"
        .align  8
zero:   .double 0r0

        .section ".bss"
        .align  8
values: .skip   8 * MOST

        .section ".text"
        .global main
main:   save    %sp, -104, %sp
        set     values, %l0
        clr     %l1
1:      sll     %l1, 3, %o1
        set     number, %o0
        call    scanf
        add     %l0, %o1, %o1
        cmp     %o0, 1
        bne     2f
        mov     %l0, %o0
        inc     %l1
        cmp     %l1, MOST
        bl      1b
        nop
2:      call    mean
        mov     %l1, %o1
        std     %f0, [%fp - 8]          ! printf takes a double in two integer registers
        ldd     [%fp - 8], %o2
        set     report, %o0
        call    printf
        mov     %l1, %o1
        ret
        restore %g0, 0, %o0

! The mean of some numbers, which is NaN if there are none.
! @routine double Mean(ReadOnlySpan<double> values, int count)
mean:   sethi   %hi(zero), %o2
        ldd     [%o2 + %lo(zero)], %f0
        ba      2f
        st      %o1, [%sp + 68]
1:      faddd   %f0, %f2, %f0
        inc     8, %o0
2:      deccc   %o1
        bge,a   1b
        ldd     [%o0], %f2
        ld      [%sp + 68], %f2
        fitod   %f2, %f2
        retl
        fdivd   %f0, %f2, %f0
