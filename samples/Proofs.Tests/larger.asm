; Reads two integers, and writes the larger.
; @machine ram
; @class Proofs.Tests.Larger
first:  .register 1
second: .register 2

        READ second
        READ first
        LOAD first
        SUB second
        JGTZ ahead
        WRITE second
        JUMP done
ahead:  WRITE first
done:   HALT
