# Mixes a table of 1000 words through a routine, 17000 times.
        lli r1 &table
        lui r1 &table
        lli r2 1000
        lui r2 1000
clear:  sw r0 r1 0
        addi r1 r1 1
        addi r2 r2 -1
        bgt r2 &clear
        lli r4 0
        lli r7 17000
        lui r7 17000
        lli r3 &mix
        lui r3 &mix
round:  lli r1 &table
        lui r1 &table
        lli r2 1000
        lui r2 1000
item:   lw r6 r1 0
        jalr r3 r5
        sw r4 r1 0
        addi r1 r1 1
        addi r2 r2 -1
        bgt r2 &item
        addi r7 r7 -1
        bgt r7 &round
        out r4
        .halt
mix:    add r4 r4 r6
        shf r6 r4 -3
        add r4 r4 r2
        bge r4 &done
        not r6 r6
done:   sub r4 r4 r6
        jalr r5 r0
table:  .fill 0
