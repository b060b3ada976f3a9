using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>ARM's part of the C library: how it calls a built-in, and the routines that are ordinary code.</summary>
/// <remarks>The code needs no literal pool, and each routine that calls out keeps sp a multiple of 8.</remarks>
internal sealed class ArmLibrary : CLibrary
{
    // Shell's sort, with gaps that shrink to a third. The arguments are the array, its length, an element's size and the comparison.
    // r8 is the gap in elements and r11 in bytes; r9 walks up to the end in r5, and r10 back from it. Loop 4 swaps two elements.
    private const string Sort = """
                push {r3-r11, lr}; mov r4, r0; mla r5, r1, r2, r0; mov r6, r2; mov r7, r3; mov r8, r1
        1:      mov r0, #3; udiv r8, r8, r0; add r8, r8, #1; mul r11, r8, r6; add r9, r4, r11
        2:      cmp r9, r5; bhs 5f; mov r10, r9; add r9, r9, r6
        3:      sub r0, r10, r4; cmp r0, r11; blo 2b
                sub r0, r10, r11; mov r1, r10; blx r7; cmp r0, #0; ble 2b
                mov r2, r6; sub r3, r10, r11
        4:      subs r2, r2, #1; ldrb r0, [r3, r2]; ldrb r1, [r10, r2]; strb r1, [r3, r2]; strb r0, [r10, r2]; bne 4b
                mov r10, r3; b 3b
        5:      cmp r8, #1; bhi 1b; pop {r3-r11, pc}
        """;

    // The arguments are the key, the array, its length, an element's size and the comparison. r5 and r6 close in on the key.
    private const string Search = """
                push {r4-r10, lr}; mov r4, r0; mov r5, r1; mov r6, r2; mov r7, r3; ldr r8, [sp, #32]
        1:      movs r0, r6; beq 2f; lsr r9, r6, #1; mla r10, r9, r7, r5
                mov r0, r4; mov r1, r10; blx r8; cmp r0, #0; moveq r0, r10; beq 2f; movlt r6, r9; blt 1b
                add r5, r10, r7; sub r6, r6, r9; sub r6, r6, #1; b 1b
        2:      pop {r4-r10, pc}
        """;

    // The same arguments, but with the address of the length, and the array need not be in order.
    private const string Find = """
                push {r4-r8, lr}; mov r4, r0; mov r5, r1; ldr r6, [r2]; mov r7, r3; ldr r8, [sp, #24]
        1:      movs r0, r6; beq 2f; sub r6, r6, #1; mov r0, r4; mov r1, r5; blx r8; cmp r0, #0; addne r5, r5, r7; bne 1b
                mov r0, r5
        2:      pop {r4-r8, pc}
        """;

    protected override string StartRoutine(CStartUp startUp, string main)
    {
        const string PassArguments = "mov r0, r4; mov r1, r5; mov r2, r6";
        var destructors = startUp.Destructors.Select(list => ForEach(list, $"mov r0, r3; {Builtin("atexit")}"));
        var constructors = startUp.Constructors.Select(list => ForEach(list, $"{PassArguments}; blx r3"));
        return $"""
            mov r4, r0; mov r5, r1; mov r6, r2; {string.Concat(destructors.Concat(constructors))}
            {PassArguments}; bl {main}; {ExitRoutine()}
            """;

        // As in the C runtime, 0 and -1 mark the ends of a list and are not called.
        static string ForEach(CStartUp.RoutineList list, string use) => FormattableString.Invariant($"""
            {Load("r7", list.First)}; {Load("r8", Numerals.Decimal(list.Count))}
            1: ldr r3, [r7], #{list.Step}; add r0, r3, #1; cmp r0, #1; bls 2f; {use}
            2: subs r8, r8, #1; bne 1b;
            """);
    }

    protected override string ExitRoutine() => $"""
            mov r4, r0; bic sp, sp, #7
        1:  {Builtin("__next_exit_handler")}; cmp r0, #0; beq 2f; blx r0; b 1b
        2:  mov r0, r4; {Builtin("_exit")}
        """;

    protected override string BuiltinRoutine(int number) => $".builtin {Numerals.Decimal(number)}; bx lr";

    protected override string AddressRoutine(string label) => $"{Load("r0", label)}; bx lr";

    /// <summary>The routines of the run-time ABI pass floats in integer registers, and a remainder after its quotient.</summary>
    protected override string? FindRoutine(string name) => name switch
    {
        "__aeabi_idiv" or "__divsi3" => Divide("sdiv r0, r0, r1"),
        "__aeabi_uidiv" or "__udivsi3" => Divide("udiv r0, r0, r1"),
        "__aeabi_idivmod" => Divide("sdiv r2, r0, r1; mls r1, r2, r1, r0; mov r0, r2"),
        "__aeabi_uidivmod" => Divide("udiv r2, r0, r1; mls r1, r2, r1, r0; mov r0, r2"),
        "__modsi3" => Divide("sdiv r2, r0, r1; mls r0, r2, r1, r0"),
        "__umodsi3" => Divide("udiv r2, r0, r1; mls r0, r2, r1, r0"),
        "__aeabi_ldivmod" => DivideLong("__divdi3", "__moddi3"),
        "__aeabi_uldivmod" => DivideLong("__udivdi3", "__umoddi3"),
        "__aeabi_lmul" => BuiltinRoutine("__muldi3"),
        "__aeabi_llsl" => BuiltinRoutine("__ashldi3"),
        "__aeabi_llsr" => BuiltinRoutine("__lshrdi3"),
        "__aeabi_lasr" => BuiltinRoutine("__ashrdi3"),
        "__aeabi_l2d" => $"{Builtin("__floatdidf")}; vmov r0, r1, d0; bx lr",
        "__aeabi_ul2d" => $"{Builtin("__floatundidf")}; vmov r0, r1, d0; bx lr",
        "__aeabi_l2f" => $"{Builtin("__floatdisf")}; vmov r0, s0; bx lr",
        "__aeabi_ul2f" => $"{Builtin("__floatundisf")}; vmov r0, s0; bx lr",
        "__aeabi_d2lz" => $"vmov d0, r0, r1; {BuiltinRoutine("__fixdfdi")}",
        "__aeabi_d2ulz" => $"vmov d0, r0, r1; {BuiltinRoutine("__fixunsdfdi")}",
        "__aeabi_f2lz" => $"vmov s0, r0; {BuiltinRoutine("__fixsfdi")}",
        "__aeabi_f2ulz" => $"vmov s0, r0; {BuiltinRoutine("__fixunssfdi")}",
        "qsort" => Sort,
        "bsearch" => Search,
        "lfind" => Find,
        _ => null,
    };

    private static string Builtin(string name) => $".builtin {Numerals.Decimal(NumberOf(name)!.Value)}";

    private static string Load(string register, string value) => $"movw {register}, #:lower16:{value}; movt {register}, #:upper16:{value}";

    private static string Divide(string division) => $"cmp r1, #0; beq 1f; {division}; bx lr; 1: {Builtin("__aeabi_idiv0")}";

    /// <summary>The remainder waits on the stack while the quotient is found. A built-in changes only its result.</summary>
    private static string DivideLong(string quotient, string remainder) =>
        $"push {{r0-r3}}; {Builtin(remainder)}; strd r0, r1, [sp, #8]; pop {{r0, r1}}; {Builtin(quotient)}; pop {{r2, r3}}; bx lr";
}
