. Copies a line from the input to the output in capitals.
. @machine sicxe
. @class Machines.Tests.Sic.Shout
SHOUT    START   0
FIRST    CLEAR   A
         RD      #0              device 0 is the input, and gives 0 at its end
         COMP    STOP
         JEQ     HALT
         COMP    #0
         JEQ     HALT
         JSUB    UPPER
         WD      #1
         J       FIRST
HALT     J       HALT

. Makes a small letter a capital, and leaves anything else.
. @routine char Upper(char letter in A) in A
UPPER    COMP    #C'a'
         JLT     DONE
         COMP    #C'z'
         JGT     DONE
         SUB     #32
DONE     RSUB

. Converts degrees Celsius to degrees Fahrenheit.
. @routine double Fahrenheit(double celsius in F) in F
CONVRT   MULF    =F'9'
         DIVF    =F'5'
         ADDF    =F'32'
         RSUB

. The character that ends the line.
. @data int
STOP     WORD    10
         END     FIRST
