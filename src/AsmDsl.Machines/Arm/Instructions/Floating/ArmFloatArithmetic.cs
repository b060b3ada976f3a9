using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>VFP's arithmetic, comparisons and conversions. An entry's second name is from before the unified syntax.</summary>
internal sealed class ArmFloatArithmetic(ArmMachine machine, ArmOperands operands) : ArmFloatTable(machine, operands)
{
    private readonly Vfp vfp = new(machine.Cpu.Fpu);

    /// <summary>Gives a result from the destination's old value and the two sources.</summary>
    private delegate Value Operation(IrBuilder e, Value d, Value n, Value m);

    public override void Add()
    {
        foreach (var p in (FloatPrecision[])[Single, Double])
        {
            AddArithmetic(p);
            AddComparisons(p);
            AddConversions(p, "s32", "si", "a signed", isSigned: true);
            AddConversions(p, "u32", "ui", "an unsigned", isSigned: false);
        }

        Convert("vcvt.f64.f32", "fcvtds", Single, Double);
        Convert("vcvt.f32.f64", "fcvtsd", Double, Single);
    }

    private static Value Minus(Value a) => Vfp.Negate(a);

    private Value Sum(IrBuilder e, Value a, Value b) => vfp.Apply(e, FloatOperation.Add, a, b);

    private Value Product(IrBuilder e, Value a, Value b) => vfp.Apply(e, FloatOperation.Multiply, a, b);

    private void AddArithmetic(FloatPrecision p)
    {
        Binary("vadd", "fadd", 0b011_0, "Adds", (e, _, n, m) => Sum(e, n, m));
        Binary("vsub", "fsub", 0b011_1, "Subtracts", (e, _, n, m) => vfp.Apply(e, FloatOperation.Subtract, n, m));
        Binary("vmul", "fmul", 0b010_0, "Multiplies", (e, _, n, m) => Product(e, n, m));
        Binary("vnmul", "fnmul", 0b010_1, "Negates the product of", (e, _, n, m) => Minus(Product(e, n, m)));
        Binary("vdiv", "fdiv", 0b100_0, "Divides", (e, _, n, m) => vfp.Apply(e, FloatOperation.Divide, n, m));

        Binary("vmla", "fmac", 0b000_0, "Adds to a register the product of", (e, d, n, m) => Sum(e, d, Product(e, n, m)));
        Binary("vmls", "fnmac", 0b000_1, "Takes from a register the product of", (e, d, n, m) => Sum(e, d, Minus(Product(e, n, m))));
        Binary("vnmls", "fmsc", 0b001_0, "Negates a register and adds the product of", (e, d, n, m) => Sum(e, Minus(d), Product(e, n, m)));
        Binary("vnmla", "fnmsc", 0b001_1, "Negates a register and takes away the product of", (e, d, n, m) =>
            Sum(e, Minus(d), Minus(Product(e, n, m))));

        Binary("vfma", "ffma", 0b110_0, "Adds to a register the unrounded product of", (e, d, n, m) => vfp.MultiplyAdd(e, d, n, m));
        Binary("vfms", "ffnma", 0b110_1, "Takes from a register the unrounded product of", (e, d, n, m) =>
            vfp.MultiplyAdd(e, d, Minus(n), m));
        Binary("vfnms", null, 0b101_0, "Negates a register and adds the unrounded product of", (e, d, n, m) =>
            vfp.MultiplyAdd(e, Minus(d), n, m));
        Binary("vfnma", null, 0b101_1, "Negates a register and takes away the unrounded product of", (e, d, n, m) =>
            vfp.MultiplyAdd(e, Minus(d), Minus(n), m));

        Unary("vmov", "fcpy", "0000", "0", $"Copies a {p.Name}.", (_, m) => m);
        Unary("vabs", "fabs", "0000", "1", $"Copies a {p.Name} with its sign cleared.", (_, m) => Vfp.Absolute(m));
        Unary("vneg", "fneg", "0001", "0", $"Copies a {p.Name} with its sign flipped.", (_, m) => Minus(m));
        Unary("vsqrt", "fsqrt", "0001", "1", $"Takes the square root of a {p.Name}.", (e, m) =>
            vfp.Apply(e, FloatOperation.SquareRoot, m, m));

        void Binary(string stem, string? older, int opcode, string action, Operation operation)
        {
            var summary = $"{action} two {p.Name}s.";
            var form = Instruction(stem + p.Type, $"{p.D}, {p.N}, {p.M}", Bits(p.N), summary, e =>
                e[p.D] = operation(e, e[p.D], e[p.N], e[p.M]));
            AlsoNamed(form, older is null ? [] : [older + p.Letter]);
            Alias(stem + p.Type, $"{p.D}, {p.M}", Bits(p.D), summary).TextOnly();
            if (p.IsDouble)
            {
                Refuse(stem + Single.Type, $"{p.D}, {p.N}, {p.M}", p.D,
                    $"{stem}.f32 on d registers is an instruction of NEON, which is not supported; use s registers, or .f64");
            }

            Pattern Bits(RegisterOperand n) =>
                $"{Cond} 1110 {opcode >> 3:1} {p.D:0} {(opcode >> 1) & 3:2} {n:4-1} {p.D:4-1} "
                + $"{p.Unit} {n:0} {opcode & 1:1} {p.M:0} 0 {p.M:4-1}";
        }

        void Unary(string stem, string older, string opcode, string variant, string summary, Func<IrBuilder, Value, Value> operation)
        {
            var form = Instruction(stem + p.Type, $"{p.D}, {p.M}", UnaryBits(opcode, variant, p, p.D, p.M), summary, e =>
                e[p.D] = operation(e, e[p.M]));
            AlsoNamed(form, older + p.Letter);
        }
    }

    private void AddComparisons(FloatPrecision p)
    {
        var zero = new ZeroOperand();
        Compare("cmp", signals: false, ".");
        Compare("cmpe", signals: true, ", and raises the invalid exception for any NaN.");

        void Compare(string stem, bool signals, string ending)
        {
            var variant = signals ? "1" : "0";
            var both = Instruction($"v{stem}{p.Type}", $"{p.D}, {p.M}", UnaryBits("0100", variant, p, p.D, p.M),
                $"Compares two {p.Name}s, for vmrs to copy to the flags{ending}", e =>
                    e[Fpu.Relation] = vfp.Compare(e, e[p.D], e[p.M], signals));
            AlsoNamed(both, $"f{stem}{p.Letter}");

            var summary = $"Compares a {p.Name} with zero, for vmrs to copy to the flags{ending}";
            Pattern bits = $"{Cond} 1110 1 {p.D:0} 11 0101 {p.D:4-1} {p.Unit} {variant} 1 00 0000";
            Instruction($"v{stem}{p.Type}", $"{p.D}, {zero}", bits, summary, e =>
                e[Fpu.Relation] = vfp.Compare(e, e[p.D], Value.Of(0, p.Width), signals));
            Alias($"f{stem}z{p.Letter}", $"{p.D}", bits, summary).TextOnly();
        }
    }

    private void Convert(string mnemonic, string older, FloatPrecision from, FloatPrecision to)
    {
        var form = Instruction(mnemonic, $"{to.D}, {from.M}", UnaryBits("0111", "1", from, to.D, from.M),
            $"Converts a {from.Name} to a {to.Name}.", e => e[to.D] = vfp.Convert(e, e[from.M]));
        AlsoNamed(form, older);
    }

    private void AddConversions(FloatPrecision p, string type, string older, string kind, bool isSigned)
    {
        var signed = isSigned ? "1" : "0";
        var fromInteger = Instruction($"vcvt{p.Type}.{type}", $"{p.D}, {Single.M}", UnaryBits("1000", signed, p, p.D, Single.M),
            $"Converts {kind} integer to a {p.Name}.", e => e[p.D] = vfp.FromFixed(e, e[Single.M], isSigned, null, p.Width));
        AlsoNamed(fromInteger, $"f{older}to{p.Letter}");
        ToInteger("vcvt", "z", truncates: true, "towards zero");
        ToInteger("vcvtr", "", truncates: false, "as fpscr says");

        Fixed($"vcvt{p.Type}.{type}", toFixed: 0, $"Converts {kind} fixed-point number to a {p.Name}, in place.", (e, bits) =>
            vfp.FromFixed(e, e[p.Word(e.IndexOf(p.D), 0)], isSigned, bits, p.Width));
        Fixed($"vcvt.{type}{p.Type}", toFixed: 1, $"Converts a {p.Name} to {kind} fixed-point number, in place.", (e, bits) =>
        {
            var number = vfp.ToFixed(e, e[p.D], isSigned, bits, truncates: true);
            return isSigned ? number.SignExtend(p.Width) : number.Resize(p.Width);
        });

        void ToInteger(string stem, string olderEnding, bool truncates, string rounding)
        {
            var form = Instruction($"{stem}.{type}{p.Type}", $"{Single.D}, {p.M}",
                UnaryBits("110" + signed, truncates ? "1" : "0", p, Single.D, p.M),
                $"Converts a {p.Name} to {kind} integer, rounding {rounding}.", e =>
                    e[Single.D] = vfp.ToFixed(e, e[p.M], isSigned, 0, truncates));
            AlsoNamed(form, $"fto{older}{olderEnding}{p.Letter}");
        }

        void Fixed(string mnemonic, int toFixed, string summary, Func<InstructionBuilder, int, Value> convert)
        {
            var bits = new MappedOperand("fractionBits", 5, 1, 32, "number of bits after the point", raw => 32 - raw);
            var same = new RegisterOperand(p.M.Name, 0, p.Registers, "the same register");
            var pattern =
                (Pattern)$"{Cond} 1110 1 {p.D:0} 11 1 {toFixed:1} 1 {(isSigned ? 0 : 1):1} {p.D:4-1} {p.Unit} 11 {bits:0} 0 {bits:4-1}";
            Instruction(mnemonic, $"{p.D}, {bits}", pattern, summary, e => e[p.D] = convert(e, (int)e.NumberOf(bits)));
            Alias(mnemonic, $"{p.D}, {same}, {bits}", pattern, summary).TextOnly().Checking(statement =>
                RegisterIn(statement, same) == RegisterIn(statement, p.D)
                    ? null : Illegal($"{mnemonic} converts fixed point in one register"));
        }
    }
}
