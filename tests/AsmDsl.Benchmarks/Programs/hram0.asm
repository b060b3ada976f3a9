# Rewrites a heap block of 1000 words through a routine, 19000 times.
BEGIN DATA
        total, 1, 0
END DATA
BEGIN CODE
        put -1, r2
        put 1000, r3
        mal r3, r4
        put -19000, r5
round:
        put -1000, r6
        add r3, r4, r7
item:
        add r6, r7, r8
        lod r8, r0
        cal distance
        sto r0, r8
        add r0, r9, r9
        sub r2, r6, r6
        brn r6, item
        sub r2, r5, r5
        brn r5, round
        put &total, r0
        sto r9, r0
        fre r4
        hlt
distance:
        sub r8, r0, r0
        brn r0, negate
        ret
negate:
        sub r0, r1, r0
        ret
END CODE
