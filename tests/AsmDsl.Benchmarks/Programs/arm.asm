@ Fills an array with random words and sorts it by insertion, through a routine that compares, again and again.
@ @machine arm
        .equ    COUNT, 256
        .global main
main:   push    {r4-r8, lr}
        mov     r4, #1000
        ldr     r5, =cells
        ldr     r6, =1664525
        mov     r7, #1
round:  mov     r0, #0
fill:   mul     r7, r6, r7
        add     r7, r7, #1012
        str     r7, [r5, r0, lsl #2]
        add     r0, r0, #1
        cmp     r0, #COUNT
        blt     fill
        mov     r0, r5
        bl      sort
        subs    r4, r4, #1
        bgt     round
        mov     r0, #0
        pop     {r4-r8, pc}

sort:   push    {r4-r8, lr}
        mov     r4, r0
        mov     r5, #1
next:   add     r6, r4, r5, lsl #2
        ldr     r7, [r6]
shift:  ldr     r8, [r6, #-4]
        mov     r0, r8
        mov     r1, r7
        bl      above
        cmp     r0, #0
        beq     place
        str     r8, [r6], #-4
        cmp     r6, r4
        bhi     shift
place:  str     r7, [r6]
        add     r5, r5, #1
        cmp     r5, #COUNT
        blt     next
        pop     {r4-r8, pc}

above:  cmp     r0, r1
        movhi   r0, #1
        movls   r0, #0
        bx      lr

        .bss
        .align  2
cells:  .skip   4 * COUNT
