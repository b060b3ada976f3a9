# Mixes a table of 1000 words through a routine with a stack, 12500 times.
        .ralias rSP r7
        lwi rSP 0x8000
        lwi r3 &mix
        lwi r1 12500
round:  push rSP r1
        lwi r1 &table
        lwi r2 1000
item:   lw r6 r1
        jalr r3 r5
        sw r4 r1
        addi r1 r1 1
        addi r2 r2 -1
        bgt r2 &item
        pop rSP r1
        addi r1 r1 -1
        bgt r1 &round
        out r4
        halt
mix:    push rSP r5
        mul r5 r4 r2
        add r4 r5 r6
        mod r5 r4 r2
        add r4 r4 r5
        addi r4 r4 7
        pop rSP r5
        jmp r5
table:  .fill 0
