; Reads two integers, and writes their greatest common divisor.
; @machine ram
; @class Machines.Tests.Ram.Euclid
left:   .register 1
right:  .register 2

; The number of divisions so far.
; @data int
rounds: .register 4

        READ left
        READ right

; The greatest common divisor of two integers that are not negative.
; @routine BigInteger Gcd(BigInteger left, BigInteger right)
gcd:    LOAD right
        JZERO done
        LOAD left
        DIV right
        MULT right
        STORE 3
        LOAD left
        SUB 3
        STORE 3                 ; the remainder
        LOAD right
        STORE left
        LOAD 3
        STORE right
        LOAD rounds
        ADD =1
        STORE rounds
        JUMP gcd
done:   LOAD left
        WRITE 0
        HALT
