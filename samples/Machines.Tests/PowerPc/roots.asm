# Reads numbers, and prints the square root of each.
# @machine powerpc
# @class Machines.Tests.PowerPc.Roots
        .text

# Takes a square root by Newton's method, which closes in from above.
# @routine double Root(double value)
root:   lis     r3, half@ha
        lfd     f3, half@l(r3)
        fadd    f2, f1, f3              # a first guess that is not too low
1:      fmr     f4, f2
        fdiv    f2, f1, f4
        fadd    f2, f2, f4
        fmul    f2, f2, f3
        fcmpu   cr0, f2, f4
        blt     1b
        fmr     f1, f4
        blr

# Adds up some words, to 64 bits.
# @routine long Sum(ReadOnlySpan<uint> values, int count)
sum:    subi    r5, r3, 4
        mr.     r0, r4
        li      r3, 0
        li      r4, 0
        beqlr
        mtctr   r0
1:      lwzu    r6, 4(r5)
        addc    r4, r4, r6
        addze   r3, r3
        bdnz    1b
        blr

        .global main
main:   stwu    r1, -16(r1)
        mflr    r0
        stw     r0, 20(r1)
next:   lis     r3, ask@ha
        addi    r3, r3, ask@l
        addi    r4, r1, 8
        crclr   6
        bl      scanf
        cmpwi   r3, 1
        bne     done
        lfd     f1, 8(r1)
        bl      root
        lis     r3, answer@ha
        addi    r3, r3, answer@l
        crset   6                       # a double is passed in f1
        bl      printf
        b       next
done:   li      r3, 0
        lwz     r0, 20(r1)
        mtlr    r0
        addi    r1, r1, 16
        blr

        .section .rodata
        .align  3
half:   .double 0.5
ask:    .string "%lf"
answer: .string "%.4f\n"
