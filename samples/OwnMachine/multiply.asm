; @machine pebble
; Reads two numbers, and prints their product.
main:   in    r0
        in    r1
        jsr   times
        out   r0
        halt

; Multiplies by adding a to itself b times.
; @routine short Times(short a, short b)
times:  li    r2, 0
again:  bz    r1, done
        add   r2, r2, r0
        dec   r1
        jmp   again
done:   li    r0, 0
        add   r0, r0, r2
        ret
