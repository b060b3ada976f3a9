using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>The conditions under which any instruction may run. Each odd code is the opposite of the even one before it.</summary>
internal static class ArmConditions
{
    public const int Always = 14;

    private static readonly (string Name, string When)[] Codes =
    [
        ("eq", "if equal"),
        ("ne", "if not equal"),
        ("cs", "if the carry is set (higher or the same, unsigned)"),
        ("cc", "if the carry is clear (lower, unsigned)"),
        ("mi", "if negative"),
        ("pl", "if not negative"),
        ("vs", "on overflow"),
        ("vc", "unless there was overflow"),
        ("hi", "if higher, unsigned"),
        ("ls", "if lower or the same, unsigned"),
        ("ge", "if greater or equal, signed"),
        ("lt", "if less, signed"),
        ("gt", "if greater, signed"),
        ("le", "if less or equal, signed"),
        ("al", "always"),
    ];

    public static SuffixOperand CreateOperand()
    {
        var names = new RegisterClass("Condition", "a condition under which an instruction runs") { Omitted = Always };
        for (var code = 0; code < Codes.Length; code++)
        {
            names.Add(Codes[code].Name, code);
        }

        names.Add("hs", 2).Add("lo", 3);
        return new SuffixOperand("cond", 4, names, "when it runs; always, if this is left out")
        {
            Describe = code => $"Runs only {Codes[code].When}.",
        };
    }

    // The signed tests are written with N xor V, which the compiled tier turns back into the comparison that set them.
    public static Value Holds(IrBuilder e, ArmCpu cpu, int code)
    {
        var test = (code & ~1) switch
        {
            0 => e[cpu.Z],
            2 => e[cpu.C],
            4 => e[cpu.N],
            6 => e[cpu.V],
            8 => !(!e[cpu.C] | e[cpu.Z]),
            10 => !(e[cpu.N] ^ e[cpu.V]),
            12 => !(e[cpu.Z] | (e[cpu.N] ^ e[cpu.V])),
            _ => Value.True,
        };
        return code % 2 == 0 ? test : !test;
    }
}
