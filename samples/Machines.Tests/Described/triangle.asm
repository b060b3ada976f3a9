; @machine mote

; The sum of the numbers from 1 to n, which must be at least 1.
; @routine short Triangle(short n)
triangle:
        mov   r1, #0
next:   add   r1, r0
        dec   r0
        bnz   next
        mov   r0, r1
        ret
