; @machine wi11
; @class Proofs.Tests.Hasty
Hasty    .ORIG   x3000

; Compares by subtracting, which can overflow.
; @routine short Max(short a in R0, short b in R1) in R0
Max      NOT     R2,R1
         ADD     R2,R2,#1
         ADD     R2,R0,R2
         BRZP    Done
         ADD     R0,R1,#0
Done     RET
         .END    Max
