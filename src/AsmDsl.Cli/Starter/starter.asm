; @machine starter
; Prints 1 + 2 + ... + 10.

        li    r0, 10
        call  triangle
        out   r0
        halt

; The sum of the numbers from 1 to n.
; @routine short Triangle(short n)
triangle:
        li    r1, 0
        mov   r2, r0
next:   jz    done
        add   r1, r1, r2
        addi  r2, r2, -1
        jmp   next
done:   mov   r0, r1
        ret
