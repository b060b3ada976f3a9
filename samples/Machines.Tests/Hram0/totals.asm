# Adds up its input.
# @machine hram0
# @class Machines.Tests.Hram0.Totals
BEGIN DATA
        # @data BigInteger
        total, 1, 0
END DATA

BEGIN MACRO copy, 2
        put 0, args[1]
        add args[0], args[1], args[1]
END MACRO

BEGIN CODE
        put -1, r2
        put &x, r0
        copy n, r1
        cal sum
        put &total, r1
        sto r0, r1
        hlt

# Adds up some words.
# @routine BigInteger Sum(ReadOnlySpan<long> values, int count)
sum:
        copy r0, r3
        put 0, r0
next:
        add r2, r1, r1
        brn r1, done
        add r3, r1, r4
        lod r4, r4
        add r4, r0, r0
        brn r2, next
done:
        ret
END CODE
