; Finds the primes below 8192 with a sieve, again and again.
; @machine arm-armsim
        .equ    LIMIT, 8192
        .text
_start: mov     r4, #1000
        ldr     r5, =marks
round:  mov     r0, #0
        mov     r1, #0
clear:  strb    r1, [r5, r0]
        add     r0, r0, #1
        cmp     r0, #LIMIT
        blt     clear
        mov     r0, #2
try:    ldrb    r1, [r5, r0]
        cmp     r1, #0
        bleq    strike
        add     r0, r0, #1
        cmp     r0, #LIMIT
        blt     try
        subs    r4, r4, #1
        bgt     round
        swi     0x11

strike: mov     r1, #1
        add     r2, r0, r0
again:  cmp     r2, #LIMIT
        movge   pc, lr
        strb    r1, [r5, r2]
        add     r2, r2, r0
        b       again

        .data
marks:  .skip   LIMIT
