# Fills an array with random words and sorts it by insertion, through a routine that compares, again and again.
# @machine powerpc
COUNT = 256
        .global main
main:   stwu    r1, -32(r1)
        mflr    r0
        stw     r0, 36(r1)
        stmw    r29, 20(r1)
        li      r29, 1000
        lis     r30, 1664525@h
        ori     r30, r30, 1664525@l
        li      r31, 1
round:  lis     r3, cells@ha
        addi    r3, r3, cells@l
        subi    r4, r3, 4
        li      r0, COUNT
        mtctr   r0
fill:   mullw   r31, r31, r30
        addi    r31, r31, 1013
        stwu    r31, 4(r4)
        bdnz    fill
        bl      sort
        subic.  r29, r29, 1
        bgt     round
        li      r3, 0
        lmw     r29, 20(r1)
        lwz     r0, 36(r1)
        mtlr    r0
        addi    r1, r1, 32
        blr

sort:   mflr    r12
        li      r5, 4
next:   add     r6, r3, r5
        lwz     r7, 0(r6)
shift:  lwz     r8, -4(r6)
        bl      order
        ble     place
        stw     r8, 0(r6)
        subi    r6, r6, 4
        cmplw   r6, r3
        bgt     shift
place:  stw     r7, 0(r6)
        addi    r5, r5, 4
        cmpwi   r5, 4 * COUNT
        blt     next
        mtlr    r12
        blr

order:  cmplw   r8, r7
        blr

        .bss
        .align  2
cells:  .space  4 * COUNT
