: Reads a number, and writes the sum of its digits.
: @machine fickell
: @class Machines.Tests.Fickell.DigitSum
Digits  STT     0,0
        RDV     1,Cell,1,8
        LDR     2,Cell
        JLK     7,Total
        STR     1,Cell
        WDV     1,Label,2,4
        WDV     1,Cell,1,8
        HLT     7

: Adds up the digits of a number that is not negative.
: @routine int Total(int number in R2) in R1
Total   STR     7,Link          :only an index register can be jumped through
        CLR     1
Next    JEQ     2,Done
        ADDR    1,2
        DIV     2,Radix
        LDR     3,Radix
        MPYR    3,2
        SUBR    1,3
        JMP     0,Next
Done    LDX     7,Link
        JMP     0,0(7)

: The base that digits are counted in.
: @data int
Radix   NUM     10
Label   CHC     'sum:'
Cell    SKS     1
Link    SKS     1
        END     Digits
