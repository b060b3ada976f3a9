* Mixes a table of 1000 long words through a routine, 16000 times, and prints their sum.
        ORG     $1000
START   MOVE.W  #16000-1,D7
        MOVEQ   #1,D0
        MOVEQ   #0,D5
ROUND   LEA     TABLE,A0
        MOVE.W  #1000-1,D6
ITEM    MOVE.L  (A0),D1
        BSR     MIX
        MOVE.L  D0,(A0)+
        CMP.W   D1,D0
        BLT.S   SKIP
        ADD.L   D0,D5
SKIP    DBRA    D6,ITEM
        DBRA    D7,ROUND
        MOVE.L  D5,D1
        MOVEQ   #3,D0
        TRAP    #15
        SIMHALT

MIX     ADD.L   D1,D0
        ROL.L   #5,D0
        EOR.W   D6,D0
        MOVE.B  D0,LAST
        ADDQ.L  #3,D0
        RTS

        ORG     $8000
TABLE   DCB.L   1000,0
LAST    DS.B    1
        END     START
