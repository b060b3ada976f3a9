# Reads n, and writes 1 + 2 + ... + n.
# @machine anna-plus
# @class Machines.Tests.Anna.Triangle
        .ralias rSP r7
        lwi rSP 0x8000
        in r1
        push rSP r1
        lwi r3 &sum
        jalr r3 r5
        lwi r1 &text
        outs r1
        out r4
        halt

# Adds the numbers up to n, by recursion.
# @routine short Sum(short n)
sum:    lw r4 rSP+1             # the first argument
        beq r4 &done
        push rSP r5
        addi r4 r4 -1
        push rSP r4
        lwi r3 &sum
        jalr r3 r5
        addi rSP rSP 1
        pop rSP r5
        lw r1 rSP+1
        add r4 r4 r1
done:   jmp r5

# @data char[4]
text:   .cstr "sum "
