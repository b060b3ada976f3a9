// Writes the sum of its table. Every number is hex.
// @machine ibcm
// @class Machines.Tests.Ibcm.TableSum
        load start
        store FFF
        load size
        store FFE
        brl sum
        printH
        halt

// Adds up some words, by building the instruction that adds each.
// @routine short Sum(ReadOnlySpan<short> values, short count)
sum:    or jump                 // the return address becomes a jmp
        store back
        load zero
        store total
        load FFF                // the first argument
        or adder
next:   store item
        load FFE                // the second
        jmpe done
        sub one
        store FFE
        load total
item:   nop                     // becomes: add values[i]
        store total
        load item
        add one
        jmp next
done:   load total
back:   nop                     // becomes: jmp to the caller

zero:   dw 0
one:    dw 1
total:  dw 0
adder:  dw 5000
jump:   dw C000
start:  dw table
size:   dw 3

// @data short[3]
table:  dw 10
        dw 20
        dw -1
