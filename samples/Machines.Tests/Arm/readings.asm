@ Prints the highest and the mean of some readings.
@ @machine arm
@ @class Machines.Tests.Arm.Readings
        .text
        .global main
main:   push    {r4, lr}
        ldr     r0, =week
        mov     r1, #7
        bl      highest
        mov     r4, r0
        ldr     r0, =week
        mov     r1, #7
        bl      mean
        ldr     r0, =report
        mov     r1, r4
        vmov    r2, r3, d0              @ printf takes a double in r2 and r3
        bl      printf
        mov     r0, #0
        pop     {r4, pc}

@ The greatest of some values, or the least int if there are none.
@ @routine int Highest(ReadOnlySpan<int> values, int count)
highest:
        mov     r2, r0
        mov     r0, #0x80000000
1:      subs    r1, r1, #1
        bxlt    lr
        ldr     r3, [r2], #4
        cmp     r3, r0
        movgt   r0, r3
        b       1b

@ The mean of at least one value.
@ @routine double Mean(ReadOnlySpan<int> values, int count)
mean:   vmov    s2, r1
        mov     r2, #0
1:      ldr     r3, [r0], #4
        add     r2, r2, r3
        subs    r1, r1, #1
        bne     1b
        vmov    s3, r2
        vcvt.f64.s32 d0, s3
        vcvt.f64.s32 d1, s2
        vdiv.f64 d0, d0, d1
        bx      lr

        .data
@ @data int[7]
week:   .word   12, 15, 9, -2, 21, 18, 11
report: .asciz  "highest %d, mean %.1f\n"
