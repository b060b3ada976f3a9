using System.Text;

namespace AsmDsl.Tests.Sparc;

/// <summary>A Linux program of random steps, each of which logs a record of the state that it left.</summary>
internal sealed record RandomProgram(string Source, int RecordSize, List<string> Steps);

/// <summary>Makes random programs. %g5 is scratch, %g6 points into the log and %g7 at some memory.</summary>
internal static class RandomPrograms
{
    private static readonly string[] Registers = "%g0 %g1 %g2 %g3 %g4 %o0 %o1 %o2 %o3 %o4 %o5 %l0 %l1 %l2 %l3 %l4 %l5 %l6 %l7 %i0 %i1 %i2 %i3 %i4 %i5".Split(' ');
    private static readonly string[] Conditions = "a n e ne g le ge l gu leu cc cs pos neg vc vs".Split(' ');
    private static readonly string[] FloatConditions = "a n u g ug l ul lg ne e ue ge uge le ule o".Split(' ');
    private static readonly string[] Arithmetic = "add addx sub subx and andn or orn xor xnor umul smul".Split(' ');

    public static RandomProgram Integer(int seed)
    {
        var random = new Random(seed);
        var setUp = string.Concat(Registers.Select(register => $"set {Word(random)}, {register}\n")) + "wr %g0, %y; cmp %g1, %g2\n";
        var steps = Enumerable.Range(0, 300).Select(_ => random.Pick(Registers)).Select(result => IntegerStep(random, result) + LogInteger(result)).ToList();

        // The routine keeps a value in each of more windows than any machine has.
        const string Deep = "deep: save %sp, -96, %sp; xor %i0, %i1, %l3; subcc %i0, 1, %o0; be 1f; add %l3, %l3, %o1; call deep; nop; 1: add %o1, %l3, %i1; ret; restore %o0, %l3, %o0";
        return Wrap(setUp, steps, 12, Deep);
    }

    public static RandomProgram Float(int seed)
    {
        var random = new Random(seed);
        var (data, steps) = (new StringBuilder(".data; .align 8\n"), new List<string>());
        for (var i = 0; i < 400; i++)
        {
            var (from, to) = (random.Pick('s', 's', 'd', 'd', 'q'), random.Pick('i', 's', 'd', 'q'));
            var operation = random.Next(12) switch
            {
                < 6 => $"f{random.Pick("add", "sub", "mul", "div")}{from} %f0, %f4, %f8",
                6 => $"fcmp{random.Pick("", "e")}{from} %f0, %f4; nop; fb{random.Pick(FloatConditions)}{random.Pick("", ",a")} 1f; fnegs %f0, %f8; fabss %f4, %f9; 1:",
                7 => from == 'q' ? "fsqrtq %f0, %f8" : from == 's' ? "fsmuld %f0, %f4, %f8" : "fdmulq %f0, %f4, %f8",
                8 => $"fito{from} %f{random.Next(2)}, %f8",
                _ => from == to || random.Next(4) == 0 ? $"fsqrt{from} %f0, %f8" : $"f{from}to{to} %f0, %f8",
            };
            var first = Number(random, from, null);

            // qemu forgets to report a signalling NaN that it converts to a wider format.
            first |= operation[..5] is "fstod" or "fstoq" or "fdtoq" && first << (from == 's' ? 9 : 12) != 0 ? UInt128.One << (from == 's' ? 118 : 115) : 0;
            var values = $".xword {Words(first)}, {Words(Number(random, from, first))}; .word {random.Pick(0, 0, 0, 1, 2, 3)} << 30, 0";
            data.Append(FormattableString.Invariant($"v{i}: {values}\n"));

            // The version field differs between processors. qemu also accrues invalid for every unordered comparison, against the manual.
            var ignored = operation.StartsWith("fcmp", StringComparison.Ordinal) ? "0xe0200" : "0xe0000";
            steps.Add($"set v{i}, %g5; ldd [%g5], %f0; ldd [%g5 + 8], %f2; ldd [%g5 + 16], %f4; ldd [%g5 + 24], %f6; ld [%g5 + 32], %fsr\n{operation} ! {values}\n"
                + $"std %f8, [%g6]; std %f10, [%g6 + 8]; st %fsr, [%g7]; ld [%g7], %g1; set {ignored}, %g2; andn %g1, %g2, %g1; st %g1, [%g6 + 16]; add %g6, 24, %g6");
        }

        return Wrap(string.Empty, steps, 24, data.ToString());

        static string Words(UInt128 bits) => $"0x{(ulong)(bits >> 64):x}, 0x{(ulong)bits:x}";
    }

    /// <summary>A number at the top of 128 bits, often at an edge of its format or close to another.</summary>
    public static UInt128 Number(Random random, char format, UInt128? near)
    {
        var (exponentBits, fractionBits) = format switch { 's' => (8, 23), 'd' => (11, 52), _ => (15, 112) };
        var (most, unused) = ((1 << exponentBits) - 1, 127 - exponentBits - fractionBits);
        if (near is { } other && random.Next(6) == 0)
        {
            return other ^ ((UInt128)random.Next(4) << unused) ^ ((UInt128)random.Next(2) << 127);
        }

        var bias = most / 2;
        var edge = bias + random.Pick(31, 30, -127, -126, -149, 127, 128, -1022, -1023, 1023, 1024, -bias / 2, bias / 2);
        var exponent = Math.Clamp(random.Pick(0, most, random.Next(3), most - random.Next(3), edge, random.Next(most), bias - 1, bias,
            bias + random.Next(-30, 30), bias + random.Next(4)), 0, most);
        var (noise, ones) = (new UInt128((ulong)random.NextInt64() << 1, (ulong)random.NextInt64()), UInt128.MaxValue);
        var fraction = random.Pick(UInt128.Zero, ones, noise, noise, noise & ~(ones >> random.Next(1, 30)), ones << random.Next(128),
            ones >> random.Next(128)) >> (128 - fractionBits);
        return ((UInt128)random.Next(2) << 127) | ((((UInt128)exponent << fractionBits) | fraction) << unused);
    }

    private static RandomProgram Wrap(string setUp, List<string> steps, int size, string rest) => new(
        $"""
        .global _start
        _start: save %sp, -96, %sp; set log, %g6; set memory, %g7
        {setUp}{string.Join('\n', steps)}
        mov 1, %o0; set log, %o1; sub %g6, %o1, %o2; mov 4, %g1; ta 0x10
        clr %o0; mov 1, %g1; ta 0x10
        {rest}
        .section ".bss"; .align 8
        memory: .skip 64
        log: .skip {steps.Count * size}
        """,
        size,
        steps);

    private static string Word(Random random) =>
        $"0x{random.Pick(0, 1, 4, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF, random.Next(100), random.NextInt64(1L << 32), random.NextInt64(1L << 32)):x}";

    private static string LogInteger(string result) => $"\nst {result}, [%g6]; rd %y, %g5; st %g5, [%g6 + 4]; clr %g5; "
        + "bneg,a .+8; or %g5, 8, %g5; be,a .+8; or %g5, 4, %g5; bvs,a .+8; or %g5, 2, %g5; bcs,a .+8; or %g5, 1, %g5; st %g5, [%g6 + 8]; add %g6, 12, %g6";

    private static string IntegerStep(Random random, string result)
    {
        var (a, cc) = (random.Pick(Registers), random.Pick("", "cc"));
        var b = random.Next(3) > 0 ? random.Pick(Registers) : FormattableString.Invariant($"{random.Pick(-4096, -1, 0, 1, 4095, random.Next(-4096, 4096))}");
        var (pair, offset) = (random.Pick("%g2", "%o0", "%l4", "%i2"), random.Next(64));
        return random.Next(20) switch
        {
            < 6 => $"{random.Pick(Arithmetic)}{cc} {a}, {b}, {result}",
            < 9 => $"set {Word(random)}, {result}",
            9 => $"{random.Pick("taddcc", "tsubcc", "mulscc")} {a}, {b}, {result}",
            10 => $"{random.Pick("sll", "srl", "sra")} {a}, {random.Pick(random.Pick(Registers), $"{random.Next(32)}")}, {result}",
            11 => $"{random.Pick($"sra {a}, 31", "and %g0, 0", $"or {result}, 0")}, %g5; wr %g5, %y; or {random.Pick(Registers)}, 1, %g5; {random.Pick("udiv", "sdiv")}{cc} {a}, %g5, {result}",
            12 => $"wr {a}, {b}, %y",
            13 => random.Pick($"stb {a}, [%g7 + {offset}]", $"sth {a}, [%g7 + {offset & -2}]", $"st {a}, [%g7 + {offset & -4}]", $"std {pair}, [%g7 + {offset & -8}]"),
            14 => $"{random.Pick("ldub", "ldsb", "ldstub")} [%g7 + {offset}], {result}",
            15 => random.Pick($"{random.Pick("lduh", "ldsh")} [%g7 + {offset & -2}], {result}", $"{random.Pick("ld", "swap")} [%g7 + {offset & -4}], {result}"),
            16 => $"ldd [%g7 + {offset & -8}], {pair}",
            17 => $"mov {random.Next(1, 70)}, %o0; call deep; mov {b}, %o1; xor %o0, %o1, {result}",
            _ => $"b{random.Pick(Conditions)}{random.Pick("", ",a")} 1f; add {result}, 3, {result}; xor {result}, {b}, {result}; 1:",
        };
    }
}
