: Mixes a table of 1000 words through a routine, 18000 times.
Mixer   STT     0,0
        LDR     1,=0
        LDX     1,=1000
Clear   STR     1,Table(1)
        ADDX    1,=-1
        JNEQX   1,Clear
        LDR     5,=18000
Round   LDX     1,=1000
Item    LDR     2,Table(1)
        JLK     7,Mix
        STR     1,Table(1)
        ADDX    1,=-1
        JNEQX   1,Item
        SUB     5,=1
        JGT     5,Round
        STR     1,Sum
        WDV     1,Sum,1,1
        HLT     0
Mix     STR     7,Link
        ADDR    1,2
        DIV     1,=2
        ADD     1,=7
        LDX     7,Link
        JMP     0,0(7)
Link    SKS     1
Sum     SKS     1
Table   SKS     1001
        END     Mixer
