// Mixes a table of 400 (hex) words through instructions that it builds, 3100 times. Numbers are hex.
        load storet             // first clears the table
clear:  store wipe
        load zero
wipe:   nop                     // becomes: store table[i]
        load wipe
        add one
        store wipe
        sub lastw
        jmpe round
        load wipe
        jmp clear
round:  load loadt
        store get
        load storet
        store put
get:    nop                     // becomes: load table[i]
        add sum
        rotL 3
        xor get
put:    nop                     // becomes: store table[i]
        jmpl skip
        not
skip:   store sum
        load put
        add one
        store put
        load get
        add one
        store get
        sub last
        jmpl get
        load rounds
        sub one
        store rounds
        jmpe done
        jmp round
done:   load sum
        printH
        halt
zero:   dw 0
one:    dw 1
sum:    dw 0
rounds: dw 3100
loadt:  load table
storet: store table
last:   load table+400
lastw:  store table+400
table:  dw 0
