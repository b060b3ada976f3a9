* Reads a line, and says whether it is the same backwards.
* @machine m68000
* @class Machines.Tests.M68000.Palindrome
TASK    MACRO
        MOVEQ   #\1,D0
        TRAP    #15
        ENDM

        ORG     $1000
START   LEA     LINE,A1
        TASK    2               read a line
        PEA     LINE
        BSR     CHECK
        ADDQ.L  #4,SP
        LEA     NO,A1
        IF.L D0 <NE> #0 THEN
          LEA   YES,A1
        ENDI
        TASK    13              print a line
        SIMHALT

* Compares from both ends until they meet.
* @routine bool IsPalindrome(string text)
CHECK   MOVE.L  4(SP),A0
        MOVE.L  A0,A1
.SEEK   TST.B   (A1)+
        BNE     .SEEK
        SUBQ.L  #1,A1
        MOVEQ   #1,D0
.PAIR   CMP.L   A1,A0
        BHS.S   .DONE
        MOVE.B  (A0)+,D1
        CMP.B   -(A1),D1
        BEQ     .PAIR
        MOVEQ   #0,D0
.DONE   RTS

* Multiplies by ten with shifts.
* @routine int TimesTen(int value in D0) in D0
TEN     ADD.L   D0,D0
        MOVE.L  D0,D1
        LSL.L   #2,D0
        ADD.L   D1,D0
        RTS

YES     DC.B    'It''s a palindrome.',0
NO      DC.B    'It isn''t one.',0
LINE    DS.B    81
        END     START
