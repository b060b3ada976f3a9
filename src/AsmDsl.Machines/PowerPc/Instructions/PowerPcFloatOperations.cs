using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Floating-point arithmetic, comparison and conversion, and FPSCR. Opcode 63 is for doubles, and 59 for singles.</summary>
internal sealed class PowerPcFloatOperations(PowerPcMachine machine) : PowerPcTable(machine)
{
    private const long Sign = long.MinValue;

    private static readonly Value Zero = Value.Of(0, 64), One = Value.Of(0x3FFUL << 52, 64);

    private readonly FloatUnit unit = new(machine.Cpu.Fpu);

    protected override string DotSummary => " Copies the summary of exceptions to cr1.";

    private PowerPcFpu Fpu => Cpu.Fpu;

    private RegisterOperand Frt => Operands.Frt;

    private RegisterOperand Fra => Operands.Fra;

    private RegisterOperand Frb => Operands.Frb;

    private RegisterOperand Frc => Operands.Frc;

    public override void Add()
    {
        AddArithmetic(suffix: "", 63, isSingle: false);
        AddArithmetic(suffix: "s", 59, isSingle: true);

        Unary("fmr", 63, 72, "Copies a floating-point register.", e => e[Frb]);
        Unary("fneg", 63, 40, "Copies a number with its sign flipped.", e => e[Frb] ^ Sign);
        Unary("fabs", 63, 264, "Copies a number with its sign cleared.", e => e[Frb] & ~Sign);
        Unary("fnabs", 63, 136, "Copies a number with its sign set.", e => e[Frb] | Sign);
        Unary("frsp", 63, 12, "Rounds to single precision.", e => Calculate(e, FloatTask.Round, isSingle: true, e[Frb], Zero));
        Unary("fctiw", 63, 14, "Rounds to an integer, which goes in the low word.", e =>
            unit.Perform(e, FloatTask.ToInteger, isSingle: false, e[Frb], Zero));
        Unary("fctiwz", 63, 15, "Rounds towards zero to an integer, which goes in the low word.", e =>
            unit.Perform(e, FloatTask.Truncate, isSingle: false, e[Frb], Zero));
        Unary("fres", 59, 24, "Estimates a reciprocal, here as closely as a single can.", e =>
            Calculate(e, FloatTask.Divide, isSingle: true, One, e[Frb]));
        Unary("frsqrte", 63, 26, "Estimates the reciprocal of a square root, here by taking the root and dividing.", e =>
            Calculate(e, FloatTask.Divide, isSingle: false, One, unit.Perform(e, FloatTask.SquareRoot, isSingle: false, e[Frb], Zero)));
        Ternary("fsel", 63, 23, "Chooses frc if fra is zero or more, and otherwise frb.", e =>
            FloatUnit.IsAtLeastZero(e[Fra]).Select(e[Frc], e[Frb]));

        Compare("fcmpu", 0, FloatTask.CompareUnordered, "Compares two numbers, and sets a field of cr.");
        Compare("fcmpo", 32, FloatTask.CompareOrdered, "Compares two numbers, sets a field of cr, and records a NaN as invalid.");

        AddStatus();
    }

    protected override void Record(IrBuilder e, Value result) => e[Cpu.CrFields[1]] = e[Fpu.Fpscr].Slice(28, 4);

    private void AddArithmetic(string suffix, int opcode, bool isSingle)
    {
        var rounds = isSingle ? ", and rounds to single precision." : ".";
        Binary("fadd", 21, "Adds", FloatTask.Add);
        Binary("fsub", 20, "Subtracts frb from fra", FloatTask.Subtract);
        Binary("fdiv", 18, "Divides fra by frb", FloatTask.Divide);
        Pair("fmul" + suffix, $"{Frt}, {Fra}, {Frc}", rc => $"{opcode:6} {Frt} {Fra} 00000 {Frc} {25:5} {rc:1}", "Multiplies" + rounds, e =>
            Calculate(e, FloatTask.Multiply, isSingle, e[Fra], e[Frc]));
        Unary("fsqrt" + suffix, opcode, 22, "Takes a square root" + rounds, e =>
            Calculate(e, FloatTask.SquareRoot, isSingle, e[Frb], Zero));
        Fused("fmadd", 29, "fra * frc + frb", subtracts: false, negates: false);
        Fused("fmsub", 28, "fra * frc - frb", subtracts: true, negates: false);
        Fused("fnmadd", 31, "-(fra * frc + frb)", subtracts: false, negates: true);
        Fused("fnmsub", 30, "-(fra * frc - frb)", subtracts: true, negates: true);

        void Binary(string stem, int xo, string action, FloatTask task) =>
            Pair(stem + suffix, $"{Frt}, {Fra}, {Frb}", rc => $"{opcode:6} {Frt} {Fra} {Frb} 00000 {xo:5} {rc:1}", action + rounds, e =>
                Calculate(e, task, isSingle, e[Fra], e[Frb]));

        void Fused(string stem, int xo, string formula, bool subtracts, bool negates) =>
            Ternary(stem + suffix, opcode, xo, $"Works out {formula} with no rounding between{rounds}", e =>
            {
                var addend = subtracts ? FloatUnit.Negate(e[Frb]) : e[Frb];
                var sum = unit.Perform(e, FloatTask.MultiplyAdd, isSingle, e[Fra], addend, e.RegisterOf(Frc));
                var result = negates ? FloatUnit.Negate(sum) : sum;
                unit.Classify(e, result, isSingle);
                return result;
            });
    }

    private void AddStatus()
    {
        var fields = Field("fields", 8, "mask of fields");
        var field = Field("field", 3, "number of a field of fpscr");
        var bits = Field("value", 4, "value of the field");
        var bit = Field("bit", 5, "number of a bit of fpscr");
        Pair("mffs", $"{Frt}", rc => $"111111 {Frt} {0:10} {583:10} {rc:1}", "Copies fpscr to the low word of a register.", e =>
            e[Fpu.Fpscr].Resize(64));
        Change("mtfsf", $"{fields}, {Frb}", rc => $"111111 0 {fields} 0 {Frb} {711:10} {rc:1}",
            "Copies some fields of fpscr from the low word of a register.", e => Replace(e, MaskOf(e.NumberOf(fields)), e[Frb].Resize(32)));
        Change("mtfsfi", $"{field}, {bits}", rc => $"111111 {field} {0:7} {bits} 0 {134:10} {rc:1}", "Sets a field of fpscr.", e =>
            Replace(e, 0xF0000000 >> (4 * (int)e.NumberOf(field)), e[bits] * 0x11111111));
        Change("mtfsb0", $"{bit}", rc => $"111111 {bit} {0:10} {70:10} {rc:1}", "Clears a bit of fpscr.", e =>
            Replace(e, 0x80000000 >> (int)e.NumberOf(bit), Value.Of(0, 32)));
        Change("mtfsb1", $"{bit}", rc => $"111111 {bit} {0:10} {38:10} {rc:1}", "Sets a bit of fpscr.", e =>
        {
            var one = 0x80000000 >> (int)e.NumberOf(bit);
            Fpu.Raise(e, Value.Of(one & (uint)FloatStatus.All, 32));
            Replace(e, one, Value.Of(one, 32));
        });

        var source = new NumberedRegister("source", 3, Cpu.Field, Cpu, "the field of fpscr, named as that of cr");
        Set.Instruction("mcrfs", $"{Crf}, {source}", $"111111 {Crf} 00 {source} {0:7} {64:10} 0",
            "Copies a field of fpscr to one of cr, and clears the exceptions in it.", e =>
        {
            var shift = 28 - (4 * e.IndexOf(source));
            e[Crf] = e[Fpu.Fpscr].Slice(shift, 4);
            e[Fpu.Sticky] &= ~(0xFL << shift);
        });
    }

    /// <summary>The bits of the fields that a mask names, one bit for each field.</summary>
    private static uint MaskOf(long fields) =>
        Enumerable.Range(0, 8).Where(i => (fields & (1 << i)) != 0).Aggregate(0U, (mask, i) => mask | (0xFU << (4 * i)));

    private void Replace(IrBuilder e, uint mask, Value bits) => e[Fpu.Fpscr] = (e[Fpu.Fpscr] & ~mask) | (bits & mask);

    private Value Calculate(IrBuilder e, FloatTask task, bool isSingle, Value a, Value b)
    {
        var result = unit.Perform(e, task, isSingle, a, b);
        unit.Classify(e, result, isSingle);
        return result;
    }

    private void Compare(string mnemonic, int xo, FloatTask task, string summary) =>
        Set.Instruction(mnemonic, $"{Crf}, {Fra}, {Frb}", $"111111 {Crf} 00 {Fra} {Frb} {xo:10} 0", summary, e =>
        {
            var order = unit.Perform(e, task, isSingle: false, e[Fra], e[Frb]).Resize(4);
            e[Crf] = order;
            e[Fpu.Order] = order;
        });

    private void Unary(string mnemonic, int opcode, int xo, string summary, Func<InstructionBuilder, Value> compute) =>
        Pair(mnemonic, $"{Frt}, {Frb}", rc => $"{opcode:6} {Frt} 00000 {Frb} {xo:10} {rc:1}", summary, compute);

    private void Ternary(string mnemonic, int opcode, int xo, string summary, Func<InstructionBuilder, Value> compute) =>
        Pair(mnemonic, $"{Frt}, {Fra}, {Frc}, {Frb}", rc => $"{opcode:6} {Frt} {Fra} {Frb} {Frc} {xo:5} {rc:1}", summary, compute);

    /// <summary>Adds an instruction that changes FPSCR, and its twin with a dot.</summary>
    private void Change(string mnemonic, Syntax syntax, Encoding bits, string summary, Action<InstructionBuilder> change)
    {
        Set.Instruction(mnemonic, syntax, bits(0), summary, change);
        Dotted(Set.Instruction(mnemonic + ".", syntax, bits(1), summary + DotSummary, e =>
        {
            change(e);
            Record(e, default);
        }));
    }
}
