using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// Floating-point arithmetic, comparison and conversion. An operand's <see cref="RegisterOperand.Step"/> is its size in words.
/// </summary>
internal sealed class SparcFloatOperations(SparcMachine machine, SparcOperands operands) : SparcTable(machine, operands)
{
    // Listed by the low two bits of opf, less one.
    private readonly Precision[] precisions =
    [
        new("s", "single", 1, machine.Cpu.Fpu),
        new("d", "double", 2, machine.Cpu.Fpu),
        new("q", "quad", 4, machine.Cpu.Fpu),
    ];

    /// <summary>An operation on singles and doubles, which the IR can hold.</summary>
    private delegate FloatValue InIr(IrBuilder e, Value a, Value b);

    /// <summary>The same operation where an operand or the result is a quad.</summary>
    private delegate FloatOutcome InSoftware(BigInteger a, BigInteger b, Rounding rounding);

    private SparcFpu Fpu => Cpu.Fpu;

    public override void Add()
    {
        var single = precisions[0];
        var wide = precisions[1];
        var quad = precisions[2];
        Move("fmovs", 0x001, "Copies a floating-point register.", value => value);
        Move("fnegs", 0x005, "Copies a floating-point register with its sign flipped.", value => value ^ 0x80000000);
        Move("fabss", 0x009, "Copies a floating-point register with its sign cleared.", value => value & int.MaxValue);
        for (var i = 1; i <= precisions.Length; i++)
        {
            var p = precisions[i - 1];
            Arithmetic("fadd", 0x040 | i, $"Adds two {p.Name}s.", FloatOperation.Add, p);
            Arithmetic("fsub", 0x044 | i, $"Subtracts the second {p.Name} from the first.", FloatOperation.Subtract, p);
            Arithmetic("fmul", 0x048 | i, $"Multiplies two {p.Name}s.", FloatOperation.Multiply, p);
            Arithmetic("fdiv", 0x04C | i, $"Divides the first {p.Name} by the second.", FloatOperation.Divide, p);
            Arithmetic("fsqrt", 0x028 | i, $"Takes the square root of a {p.Name}.", FloatOperation.SquareRoot, p);
            Compare("fcmp", 0x050 | i, $"Compares two {p.Name}s.", p, signals: false);
            Compare("fcmpe", 0x054 | i, $"Compares two {p.Name}s, and raises the invalid exception if they are unordered.",
                p, signals: true);
            Conversions(i, p);
        }

        Operation("fsmuld", 0x069, "Multiplies two singles into a double.",
            single.First, single.Second, wide.Result, WideningProduct, null);
        Operation("fdmulq", 0x06E, "Multiplies two doubles into a quad.",
            wide.First, wide.Second, quad.Result, null, QuadProduct);
    }

    private static FloatOutcome QuadProduct(BigInteger a, BigInteger b, Rounding rounding) =>
        SoftFloat.Apply(FloatOperation.Multiply, FloatFormat.Double.Unpack(a), FloatFormat.Double.Unpack(b), FloatFormat.Quad, rounding);

    private static BigInteger Join(IMachineState state, Register[] registers) =>
        registers.Aggregate(BigInteger.Zero, (bits, register) => (bits << 32) | state[register]);

    private FloatValue WideningProduct(IrBuilder e, Value a, Value b)
    {
        var x = Ieee.Convert(a, 0);
        var y = Ieee.Convert(b, 0);
        var product = Ieee.Apply(FloatOperation.Multiply, x.Bits, y.Bits, e[Fpu.Rounding]);
        return product with { Raised = product.Raised | x.Raised | y.Raised };
    }

    private void Move(string mnemonic, int opf, string summary, Func<Value, Value> change)
    {
        var source = precisions[0].Second;
        var result = precisions[0].Result;
        Set.Instruction(mnemonic, $"{source}, {result}", $"10 {result} 110100 ----- {opf:9} {source}", summary, e =>
        {
            Machine.RequireFloat(e);
            e[result] = change(e[source]);
            e[Fpu.Current] = 0;
            e[Fpu.TrapType] = 0;
        });
    }

    private void Arithmetic(string stem, int opf, string summary, FloatOperation operation, Precision p) => Operation(
        stem + p.Letter,
        opf,
        summary,
        operation == FloatOperation.SquareRoot ? null : p.First,
        p.Second,
        p.Result,
        (e, a, b) => Ieee.Apply(operation, a, b, e[Fpu.Rounding]),
        (a, b, rounding) => SoftFloat.Apply(operation, FloatFormat.Quad, a, b, rounding));

    private void Compare(string stem, int opf, string summary, Precision p, bool signals) =>
        Set.Instruction(stem + p.Letter, $"{p.First}, {p.Second}", $"10 ----- 110101 {p.First} {opf:9} {p.Second}", summary, e =>
            Perform(e, p.First, p.Second, null, (_, a, b) => Ieee.Compare(a, b, signals), (a, b, _) =>
                SoftFloat.Compare(FloatFormat.Quad.Unpack(a), FloatFormat.Quad.Unpack(b), signals)));

    private void Conversions(int code, Precision p)
    {
        var integer = precisions[0];
        var width = p.Result.Step * 32;
        Operation($"fito{p.Letter}", 0x0C0 | (code << 2), $"Converts an integer to a {p.Name}.", null, integer.Second, p.Result,
            (e, a, _) => Ieee.FromInteger(a, width, e[Fpu.Rounding]),
            (a, _, rounding) => SoftFloat.FromInteger((int)(uint)a, FloatFormat.Quad, rounding));
        Operation($"f{p.Letter}toi", 0x0D0 | code, $"Converts a {p.Name} to an integer, rounding towards zero.",
            null, p.Second, integer.Result,
            (_, a, _) => Ieee.ToInteger(a, (long)Rounding.TowardZero),
            (a, _, _) => SoftFloat.ToInteger(FloatFormat.Quad.Unpack(a), Rounding.TowardZero));
        for (var i = 1; i <= precisions.Length; i++)
        {
            var to = precisions[i - 1];
            if (to != p)
            {
                var format = FloatFormat.OfWidth(to.Result.Step * 32);
                Operation($"f{p.Letter}to{to.Letter}", 0x0C0 | (i << 2) | code, $"Converts a {p.Name} to a {to.Name}.",
                    null, p.Second, to.Result,
                    (e, a, _) => Ieee.Convert(a, e[Fpu.Rounding]),
                    (a, _, rounding) => SoftFloat.Convert(FloatFormat.OfWidth(width).Unpack(a), format, rounding));
            }
        }
    }

    /// <summary>Adds an operation. With no <paramref name="first"/> operand, the second is given as both.</summary>
    private void Operation(string mnemonic, int opf, string summary,
        RegisterOperand? first, RegisterOperand second, RegisterOperand result, InIr? inIr, InSoftware? inSoftware)
    {
        if (first is null)
        {
            Set.Instruction(mnemonic, $"{second}, {result}", $"10 {result} 110100 ----- {opf:9} {second}", summary, Meaning);
        }
        else
        {
            Set.Instruction(mnemonic, $"{first}, {second}, {result}", $"10 {result} 110100 {first} {opf:9} {second}", summary, Meaning);
        }

        void Meaning(InstructionBuilder e) => Perform(e, first ?? second, second, result, inIr, inSoftware);
    }

    /// <summary>
    /// Operates in the IR, or through a service where a quad is too wide for it.
    /// With no <paramref name="result"/>, it sets the condition code.
    /// </summary>
    private void Perform(
        InstructionBuilder e, RegisterOperand first, RegisterOperand second, RegisterOperand? result, InIr? inIr, InSoftware? inSoftware)
    {
        Machine.RequireFloat(e);
        if (second.Step == 4 || result?.Step == 4)
        {
            var written = result is null ? [Fpu.Fcc] : RegistersOf(result);
            var service = Quad(RegistersOf(first), RegistersOf(second), written, inSoftware!);
            var raised = e.Call(service, resultWidth: 5);
            Fpu.Raise(e, raised, news: raised);
            return;
        }

        var outcome = inIr!(e, Fpu.Read(e, e.IndexOf(first), first.Step), Fpu.Read(e, e.IndexOf(second), second.Step));
        Fpu.Raise(e, outcome);
        if (result is null)
        {
            e[Fpu.Fcc] = outcome.Bits;
        }
        else
        {
            Fpu.Write(e, e.IndexOf(result), outcome.Bits);
        }

        Register[] RegistersOf(RegisterOperand operand) => [.. Fpu.F.Skip(e.IndexOf(operand)).Take(operand.Step)];
    }

    /// <summary>A service that gives the exceptions that it raised. If one of them traps, it leaves the result alone.</summary>
    private Service Quad(Register[] first, Register[] second, Register[] result, InSoftware operation)
    {
        return new Service("quad arithmetic", (state, _, _) => Run(state)) { Reads = [.. first, .. second], Writes = result };

        ulong Run(IMachineState state)
        {
            var (bits, raised) = operation(Join(state, first), Join(state, second), (Rounding)state[Fpu.Rounding]);
            var traps = ((ulong)raised & state[Fpu.TrapMask]) != 0;
            for (var i = result.Length - 1; i >= 0 && !traps; i--)
            {
                state[result[i]] = (ulong)(bits & uint.MaxValue);
                bits >>= 32;
            }

            return (ulong)raised;
        }
    }

    private sealed class Precision(string letter, string name, int words, SparcFpu fpu)
    {
        public string Letter { get; } = letter;

        public string Name { get; } = name;

        public RegisterOperand First { get; } = new("rs1", 5, fpu.Float, "the first source register") { Step = words };

        public RegisterOperand Second { get; } = new("rs2", 5, fpu.Float, "the last source register") { Step = words };

        public RegisterOperand Result { get; } = new("rd", 5, fpu.Float, "the destination register") { Step = words };
    }
}
