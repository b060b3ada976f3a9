; @machine nib

; @routine short Max(short a, short b)
max:    cmp   r0, r1
        bge   done
        mov   r0, r1
done:   st    r0, last
        ret

; @routine short HastyMax(short a, short b)
hasty:  cmpu  r0, r1
        bge   done
        mov   r0, r1
        ret

; @data short
last:   .word 0
