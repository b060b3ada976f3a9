* Steps a shift register through a table of 1000 words, 24000 times, and prints their sum.
        ORG     $1000
START   MOVE.W  #$ACE1,D0
        MOVEQ   #0,D1
        DBLOOP  D7 = #24000-1
          LEA     TABLE,A0
          REPEAT
            LSR.W   #1,D0
            IF <CS> THEN.S
              EOR.W   #$B400,D0
            ENDI
            ADD.W   D0,(A0)
            ADD.W   (A0)+,D1
          UNTIL.L A0 <EQ> #TABLE+2000
        UNLESS
        MOVEQ   #3,D0
        TRAP    #15
        SIMHALT

        ORG     $8000
TABLE   DCB.W   1000,0
        END     START
