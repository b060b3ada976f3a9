using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ram;

/// <summary>
/// The RAM's commands. The model has no encoding, so ours is plain: a cell for the operation and mode, and one for the operand.
/// </summary>
internal sealed class RamInstructions
{
    private static readonly FaultSite ZeroDivisor = new(FaultKind.DivideByZero, _ => "DIV's divisor is zero");

    private readonly RamCpu cpu;
    private readonly InstructionSet set;
    private readonly Func<bool> truncates;
    private readonly ModeOperand source;
    private readonly ModeOperand destination;
    private readonly CodeLabelOperand target = new();

    public RamInstructions(RamCpu cpu, InstructionSet set, Func<bool> truncates)
    {
        this.truncates = truncates;
        this.cpu = cpu;
        this.set = set;
        var value = new IntegerOperand("value", long.MinValue, "integer");
        var number = new IntegerOperand("number", 0, "register number");
        Literal = new Mode("Literal", $"={value}", $"00 {value}", "a literal", e => e[value]);
        Indirect = new Mode("Indirect", $"*{number}", $"10 {number}", "the register whose number is in a register", e =>
        {
            var pointer = cpu.Get(e, RamCpu.CellOf(e, e[number]));
            return RegisterAt(e, pointer);
        });
        var direct = new Mode("Direct", $"{number}", $"01 {number}", "a register", e => RegisterAt(e, e[number])) { IsImplicit = true };
        var caret = new Mode("Caret", $"^{number}", $"10 {number}", Indirect.Summary) { IsTextOnly = true };
        var modes = new ModeTable("Operand", [Literal, direct, Indirect, caret]);
        source = new ModeOperand("operand", 2, modes, "a register, *register or =integer");
        destination = new ModeOperand("operand", 2, modes, "a register or *register", mode => mode != Literal);
    }

    public static MachineSetting Truncates { get; } = MachineSetting.Switch("truncate", "1 to make DIV round toward zero, and not down");

    public Mode Literal { get; }

    public Mode Indirect { get; }

    public void Add()
    {
        Compute("LOAD", 1, "Copies the operand to the accumulator.", (_, operand) => operand);
        Store("STORE", 2, "Copies the accumulator to a register.", e => e[cpu.Accumulator]);
        Compute("ADD", 3, "Adds the operand to the accumulator.", (e, operand) => e[cpu.Accumulator] + operand);
        Compute("SUB", 4, "Subtracts the operand from the accumulator.", (e, operand) => e[cpu.Accumulator] - operand);
        Compute("MULT", 5, "Multiplies the accumulator by the operand.", (e, operand) => e[cpu.Accumulator] * operand);
        Compute("DIV", 6, "Divides the accumulator by the operand, rounding down.", (e, operand) =>
        {
            e.FaultIf(operand.IsZero, ZeroDivisor);
            return truncates() ? DivideTowardZero(e[cpu.Accumulator], operand) : e[cpu.Accumulator].DivideSigned(operand);
        });
        Store("READ", 7, "Reads the next integer of the input into a register.", e => e.Call(RamCpu.Read, resultWidth: Bits.Unbounded));
        set.Instruction("WRITE", $"{source}", $"{8:62} {source}", "Writes the operand to the output.",
            e => e.Call(RamCpu.Write, Operand(e)));

        var zero = Value.Of(0, Bits.Unbounded);
        Jump("JUMP", 9, "Jumps.", _ => Value.True);
        Jump("JGTZ", 10, "Jumps if the accumulator is greater than zero.", e => zero.LessSigned(e[cpu.Accumulator]));
        Jump("JZERO", 11, "Jumps if the accumulator is zero.", e => e[cpu.Accumulator].IsZero);
        set.Instruction("HALT", "", $"{12:62} 00", "Stops the program, or ends a call from C#.", e =>
            e.If(e[cpu.Caller].IsZero, () => e.Halt(), () => e.Return(e[cpu.Caller])));
        set.Synthetic("HALT", $"{new RestOperand("ignored")}", "HALT", "Stops the program.").TextOnly();

        set.Synonym("MUL", "MULT", textOnly: true);
        set.Synonym("JMP", "JUMP", textOnly: true);
        set.Synonym("JZ", "JZERO", textOnly: true);
        set.Synonym("JGZ", "JGTZ", textOnly: true);

        var name = new LineLabelOperand("name", "the name");
        var number = ValueOperand.Any("number", "the number of the register");
        set.Directive(".REGISTER", $"{name}{number}", "Gives a name to a register other than the accumulator.", (layout, s) =>
        {
            // The name is a place among the registers, and not a mere number, so that @data can use it.
            var registers = new Section("registers", SectionKind.Zeroed, cpu.Cells, 0);
            var address = layout.Constant(s[number], 1, FarCells.First - 1, "number") ?? 1;
            layout.Symbols.Define(s[name].Name, new PlaceExpr(registers, address), s[name].Span);
        }).Named("NameRegister");
    }

    // Division of unbounded integers rounds down, so a negative quotient is worked out as a positive one.
    private static Value DivideTowardZero(Value dividend, Value divisor)
    {
        var zero = Value.Of(0, Bits.Unbounded);
        var quotient = dividend.DivideSigned(divisor);
        return quotient.IsNegative.Select(zero - (zero - dividend).DivideSigned(divisor), quotient);
    }

    private Location RegisterAt(IrBuilder e, Value number) => Location.At(cpu.Cells, RamCpu.CellOf(e, number));

    private Value Operand(InstructionBuilder e)
    {
        var place = e.Locate(source);
        return place.IsInMemory ? cpu.Get(e, place.Address) : place.Read(e);
    }

    private void Compute(string mnemonic, int opcode, string summary, Func<InstructionBuilder, Value, Value> result) =>
        set.Instruction(mnemonic, $"{source}", $"{opcode:62} {source}", summary, e => e[cpu.Accumulator] = result(e, Operand(e)));

    private void Store(string mnemonic, int opcode, string summary, Func<InstructionBuilder, Value> value) =>
        set.Instruction(mnemonic, $"{destination}", $"{opcode:62} {destination}", summary,
            e => cpu.Set(e, e.Locate(destination).Address, value(e)));

    private void Jump(string mnemonic, int opcode, string summary, Func<InstructionBuilder, Value> condition) =>
        set.Instruction(mnemonic, $"{target}", $"{opcode:62} 00 {target}", summary, e => e.BranchIf(condition(e), e[target]));

    /// <summary>An integer of any size, which the label of a command cannot stand for.</summary>
    private sealed class IntegerOperand : ValueOperand
    {
        public IntegerOperand(string name, long minimum, string summary)
            : base(name, 64, minimum, long.MaxValue, summary) => IsUnbounded = true;

        public override long Decode(ulong raw, in FieldSite site) => (long)raw;

        public override Problem? Encode(in FieldValue value, out ulong raw)
        {
            // Only the number of a register has a range.
            if (base.Encode(value, out raw) is not null)
            {
                var number = Numerals.Decimal(value.Number);
                return new Problem(Rules.OutOfRange, $"registers start at 0, not {number}; a literal is written ={number}");
            }

            if (CodeLabelOperand.KindOf(value.Source) == SectionKind.Code)
            {
                var message = $"{value.Mnemonic} needs a register or an integer, but this is the label of a command";
                return new Problem(Rules.IllegalOperand, message);
            }

            return null;
        }
    }
}
