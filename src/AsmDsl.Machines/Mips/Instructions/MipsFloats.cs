using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Coprocessor 1. As in SPIM and MARS, results round to the nearest, <c>cvt.w</c> truncates, and nothing traps.</summary>
internal sealed class MipsFloats(MipsCard card) : MipsTable(card)
{
    private const int WordFormat = 20, InvalidBit = 4;

    // By the cond field, whose low bits accept unordered, equal and less.
    private const string Comparisons = "f un eq ueq olt ult ole ule sf ngle seq ngl lt nge le ngt";

    private static readonly string[] Relations = ["unordered", "equal", "less"];
    private static readonly Value Nearest = Value.Of((ulong)Rounding.Nearest, 2);

    private readonly ConditionOperand flag = new();
    private readonly Format single = new(card.Cpu, "s", 16, FloatFormat.Single);
    private readonly Format wide = new(card.Cpu, "d", 17, FloatFormat.Double);

    public override void Add()
    {
        foreach (var format in new[] { single, wide })
        {
            AddArithmetic(format);
            AddConversions(format, format == single ? wide : single);
            AddComparisons(format);
            AddMemory(format);
        }

        AddTransfers();
        AddOnFlag("f", 0, "clear");
        AddOnFlag("t", 1, "set");
    }

    private static Value IsNan(Format f, Value bits) =>
        Value.Of((ulong)f.Number.Infinity, f.Number.Width).LessUnsigned(bits & (long)(f.Number.SignBit - 1));

    /// <summary>What Java makes of a number that is beyond the integers, or is none.</summary>
    private static Value Saturate(Format f, Value bits) =>
        IsNan(f, bits).Select(Value.Of(0, 32), bits.IsNegative.Select(Value.Of(0x80000000, 32), Value.Of(int.MaxValue, 32)));

    /// <summary>MARS, like Java, has one pattern for every NaN.</summary>
    private Value Result(Format f, FloatValue result)
    {
        var nan = Value.Of((ulong)(f.Number.Infinity | f.Number.QuietBit), f.Number.Width);
        return Card.IsMars ? IsNan(f, result.Bits).Select(nan, result.Bits) : result.Bits;
    }

    private Value Read(InstructionBuilder e, RegisterOperand register) =>
        register.Step == 1 ? e[register] : Value.Concat(e[Cpu.F[e.IndexOf(register) + 1]], e[register]);

    private void Write(InstructionBuilder e, RegisterOperand register, Value value)
    {
        e[register] = value.Resize(32);
        if (register.Step == 2)
        {
            e[Cpu.F[e.IndexOf(register) + 1]] = value.Slice(32, 32);
        }
    }

    private Value Flag(InstructionBuilder e, int wanted)
    {
        var isSet = e[Cpu.Conditions[e.NumberOf(flag)]];
        return wanted == 1 ? isSet : !isSet;
    }

    private void Unary(
        string mnemonic, RegisterOperand fd, RegisterOperand fs, int format, int function, string summary, Func<Value, Value> result) =>
        Real(mnemonic, $"{fd}, {fs}", $"010001 {format:5} 00000 {fs} {fd} {function:6}", summary, e => Write(e, fd, result(Read(e, fs))));

    private void AddArithmetic(Format f)
    {
        var sign = Value.Of(1UL << (f.Number.Width - 1), f.Number.Width);
        Binary("add", FloatOperation.Add, "Adds");
        Binary("sub", FloatOperation.Subtract, "Subtracts");
        Binary("mul", FloatOperation.Multiply, "Multiplies");
        Binary("div", FloatOperation.Divide, "Divides");
        Unary("sqrt." + f.Suffix, f.Fd, f.Fs, f.Code, 4, $"Takes the square root of a {f.Noun}.", a =>
            Result(f, Ieee.Apply(FloatOperation.SquareRoot, a, a, Nearest)));
        Unary("abs." + f.Suffix, f.Fd, f.Fs, f.Code, 5, $"Takes the absolute value of a {f.Noun}.", a => a & ~sign);
        Unary("mov." + f.Suffix, f.Fd, f.Fs, f.Code, 6, $"Copies a {f.Noun}.", a => a);
        Unary("neg." + f.Suffix, f.Fd, f.Fs, f.Code, 7, $"Negates a {f.Noun}.", a => a ^ sign);
        MoveIf("movz", 0x12, "if", value => value.IsZero);
        MoveIf("movn", 0x13, "unless", value => !value.IsZero);

        void Binary(string stem, FloatOperation operation, string verb) =>
            Real($"{stem}.{f.Suffix}", $"{f.Fd}, {f.Fs}, {f.Ft}", $"010001 {f.Code:5} {f.Ft} {f.Fs} {f.Fd} {(int)operation:6}",
                $"{verb} {f.Noun}s.", e => Write(e, f.Fd, Result(f, Ieee.Apply(operation, Read(e, f.Fs), Read(e, f.Ft), Nearest))));

        void MoveIf(string stem, int function, string when, Func<Value, Value> holds) =>
            Real($"{stem}.{f.Suffix}", $"{f.Fd}, {f.Fs}, {Rt}", $"010001 {f.Code:5} {Rt} {f.Fs} {f.Fd} {function:6}",
                $"Copies a {f.Noun} {when} a register is zero.",
                e => e.If(holds(e[Rt]), () => Write(e, f.Fd, Read(e, f.Fs))));
    }

    private void AddConversions(Format f, Format other)
    {
        var function = 0x20 + f.Code - single.Code;
        Unary($"cvt.{f.Suffix}.{other.Suffix}", f.Fd, other.Fs, other.Code, function, $"Converts a {other.Noun} to a {f.Noun}.", a =>
            Result(f, Ieee.Convert(a, Nearest)));
        Unary($"cvt.{f.Suffix}.w", f.Fd, single.Fs, WordFormat, function, $"Converts an integer to a {f.Noun}.", a =>
            Ieee.FromInteger(a, f.Number.Width, Nearest).Bits);
        ToWord("cvt", 0x24, Rounding.TowardZero, "towards zero");
        ToWord("round", 0x0C, Rounding.Nearest, "to the nearest");
        ToWord("trunc", 0x0D, Rounding.TowardZero, "towards zero");
        ToWord("ceil", 0x0E, Rounding.Up, "up");
        ToWord("floor", 0x0F, Rounding.Down, "down");

        void ToWord(string stem, int code, Rounding rounding, string how) =>
            Unary($"{stem}.w.{f.Suffix}", single.Fd, f.Fs, f.Code, code, $"Converts a {f.Noun} to an integer, rounding {how}.", a =>
            {
                var (bits, raised) = Ieee.ToInteger(a, Value.Of((ulong)rounding, 2));
                var isJavaCast = Card.IsMars && stem == "cvt";
                return raised[InvalidBit].Select(isJavaCast ? Saturate(f, a) : Value.Of(int.MaxValue, 32), bits);
            });
    }

    private void AddComparisons(Format f)
    {
        var names = Comparisons.Split(' ');
        for (var i = 0; i < names.Length; i++)
        {
            var cond = i;
            var mnemonic = $"c.{names[i]}.{f.Suffix}";
            var accepted = string.Join(" or ", Relations.Where((_, bit) => ((cond >> bit) & 1) == 1).Reverse());
            var summary = accepted.Length == 0
                ? "Clears a condition flag."
                : $"Sets a condition flag to whether the first {f.Noun} is {accepted}.";
            Set.Alias(mnemonic, $"{f.Fs}, {f.Ft}", $"010001 {f.Code:5} {f.Ft} {f.Fs} 000 00 11 {cond:4}", summary).Preferred();
            Real(mnemonic, $"{flag}, {f.Fs}, {f.Ft}", $"010001 {f.Code:5} {f.Ft} {f.Fs} {flag} 00 11 {cond:4}", summary, e =>
            {
                var relation = Ieee.Compare(Read(e, f.Fs), Read(e, f.Ft), signals: false).Bits;
                var holds = Accepts(0, FloatRelation.Unordered) | Accepts(1, FloatRelation.Equal) | Accepts(2, FloatRelation.Less);
                e[Cpu.Conditions[e.NumberOf(flag)]] = holds;

                Value Accepts(int bit, FloatRelation found) => ((cond >> bit) & 1) == 1 ? relation.Is((long)found) : Value.False;
            });
        }
    }

    private void AddMemory(Format f)
    {
        var size = f == single ? "w" : "d";
        var opcode = f == single ? 0x31 : 0x35;
        var cells = f.Number.Width / 8;
        Access($"l{size}c1", opcode, f.Fd, $"Loads a {f.Noun}.", (e, at) => Write(e, f.Fd, e.Load(Cpu.Memory, at, cells)));
        Access($"s{size}c1", opcode + 8, f.Fs, $"Stores a {f.Noun}.", (e, at) => e.Store(Cpu.Memory, at, Read(e, f.Fs)));
        Pseudo("l." + f.Suffix, $"{f.Fd}, {Card.Address}", $"Loads a {f.Noun}.", (emit, a) =>
            emit.AccessReal($"l{size}c1", a[0], emit.PartsOf(a[1])));
        Pseudo("s." + f.Suffix, $"{f.Fs}, {Card.Address}", $"Stores a {f.Noun}.", (emit, a) =>
            emit.AccessReal($"s{size}c1", a[0], emit.PartsOf(a[1])));

        var real = new RealOperand("value", "a floating-point number");
        Pseudo("li." + f.Suffix, $"{f.Fd}, {real}", $"Loads a constant as a {f.Noun}.", (emit, a) =>
        {
            var bits = (ulong)GnuDirectives.BitsOf(emit.Layout, f.Number, a[1]);
            for (var word = 0; word < f.Fd.Step; word++)
            {
                emit.Load(emit.At, emit.Number((int)(bits >> (32 * word))));
                emit.Add("mtc1", emit.At, word == 0 ? a[0] : emit.After(a[0]));
            }
        });
    }

    private void AddTransfers()
    {
        var fs = single.Fs;
        var fd = single.Fd;
        var rt = Card.Stored;
        Real("mfc1", $"{Rd}, {fs}", $"010001 00000 {Rd} {fs} 00000000000", "Copies the bits of a floating-point register.", e =>
            e[Rd] = e[fs]);
        Real("mtc1", $"{rt}, {fd}", $"010001 00100 {rt} {fd} 00000000000", "Copies bits to a floating-point register.", e => e[fd] = e[rt]);
        Pseudo("mfc1.d", $"{Rd}, {wide.Fs}", "Copies the bits of a double to a register and the next.", (emit, a) => Both(emit, "mfc1", a));
        Pseudo("mtc1.d", $"{rt}, {wide.Fd}", "Copies a register and the next to the bits of a double.", (emit, a) => Both(emit, "mtc1", a));

        static void Both(Emitter emit, string mnemonic, Argument[] registers)
        {
            emit.Add(mnemonic, registers);
            emit.Add(mnemonic, Array.ConvertAll(registers, emit.After));
        }
    }

    private void AddOnFlag(string letter, int wanted, string state)
    {
        var target = Card.Target;
        foreach (var (suffix, likely) in new[] { ("", 0), ("l", 1) })
        {
            var mnemonic = $"bc1{letter}{suffix}";
            var summary = $"Branches if a condition flag is {state}.";
            Set.Alias(mnemonic, $"{target}", $"010001 01000 000 {likely:1} {wanted:1} {target}", summary).Preferred();
            Real(mnemonic, $"{flag}, {target}", $"010001 01000 {flag} {likely:1} {wanted:1} {target}", summary, e =>
                MipsControl.Branch(e, Flag(e, wanted), e[target], likely == 1));
        }

        var copies = $"Copies a register if a condition flag is {state}.";
        Set.Alias("mov" + letter, $"{Rd}, {Rs}", $"000000 {Rs} 000 0 {wanted:1} {Rd} 00000 000001", copies);
        Real("mov" + letter, $"{Rd}, {Rs}, {flag}", $"000000 {Rs} {flag} 0 {wanted:1} {Rd} 00000 000001", copies, e =>
            e.If(Flag(e, wanted), () => e[Rd] = e[Rs]));
        foreach (var f in new[] { single, wide })
        {
            Set.Alias($"mov{letter}.{f.Suffix}", $"{f.Fd}, {f.Fs}", $"010001 {f.Code:5} 000 0 {wanted:1} {f.Fs} {f.Fd} 010001", copies);
            Real($"mov{letter}.{f.Suffix}", $"{f.Fd}, {f.Fs}, {flag}", $"010001 {f.Code:5} {flag} 0 {wanted:1} {f.Fs} {f.Fd} 010001",
                copies, e => e.If(Flag(e, wanted), () => Write(e, f.Fd, Read(e, f.Fs))));
        }
    }

    /// <summary>Single or double precision. A double is in an even register and the next, low word first.</summary>
    private sealed class Format(MipsCpu cpu, string suffix, int code, FloatFormat number)
    {
        public string Suffix { get; } = suffix;

        public int Code { get; } = code;

        public FloatFormat Number { get; } = number;

        public string Noun => Number.Width == 32 ? "single" : "double";

        public RegisterOperand Fd { get; } = Field(cpu, number, "fd", "the destination register");

        public RegisterOperand Fs { get; } = Field(cpu, number, "fs", "the first source register");

        public RegisterOperand Ft { get; } = Field(cpu, number, "ft", "the second source register");

        private static MipsRegisterOperand Field(MipsCpu cpu, FloatFormat number, string name, string summary) =>
            new(name, cpu.Float, summary) { Step = number.Width / 32, Numbers = cpu.Integer };
    }

    /// <summary>The number of a condition flag, which GNU as writes as <c>$fcc1</c>.</summary>
    private sealed class ConditionOperand() : ValueOperand("flag", 3, 0, 7, "condition flag")
    {
        public override object? Read(Scanner scanner)
        {
            if (scanner.LooksAt("$fcc"))
            {
                scanner.Position += "$fcc".Length;
            }

            return base.Read(scanner);
        }
    }
}
