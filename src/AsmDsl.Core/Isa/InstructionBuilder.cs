using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>
/// What an instruction's meaning is written against. The meaning runs once for each decoded instruction, with its fields known,
/// so plain C# may branch and loop on them.
/// </summary>
internal sealed class InstructionBuilder(DecodedInstruction instruction) : IrBuilder
{
    private static readonly Transfer PlainBranch = new(TransferKind.Branch, IsDelayed: false);
    private static readonly Transfer PlainReturn = new(TransferKind.Return, IsDelayed: false);
    private static readonly Transfer DelayedBranch = new(TransferKind.Branch, IsDelayed: true);
    private static readonly Transfer DelayedReturn = new(TransferKind.Return, IsDelayed: true);

    // The form, or the mode whose meaning is running, and the bits of its operands.
    private Template template = instruction.Form;
    private DecodedField[] fields = instruction.Fields;

    public DecodedInstruction Instruction => instruction;

    /// <summary>What an instruction's meaning shares with the meanings of its modes.</summary>
    public object? Context { get; set; }

    /// <summary>An operand that the program rewrites, and the value that stands for it.</summary>
    public (ValueOperand Operand, Value Value)? Variable { get; set; }

    /// <summary>Whether the meaning has decided something on the present bits of that operand, and so holds only for them.</summary>
    public bool DependsOnVariable { get; private set; }

    /// <summary>The address of this instruction.</summary>
    public Value Here => AddressValue(instruction.Address);

    /// <summary>The address after this instruction.</summary>
    public Value Next => AddressValue(instruction.NextAddress);

    public Value this[RegisterOperand operand]
    {
        get => this[RegisterOf(operand)];
        set => this[RegisterOf(operand)] = value;
    }

    /// <summary>The operand's value, such as a sign-extended immediate or a branch's target, as wide as a word.</summary>
    public Value this[ValueOperand operand] => operand == Variable?.Operand && template == instruction.Form
        ? Variable.Value.Value
        : Value.Of((ulong)NumberOf(operand), instruction.Instructions.WordWidth);

    public bool this[FlagOperand operand] => FieldOf(operand).Raw != 0;

    /// <summary>Reads what the operand's mode names. Use <see cref="Locate"/> to write it, or to use it twice.</summary>
    public Value this[ModeOperand operand] => Locate(operand).Read(this);

    public Register RegisterOf(RegisterOperand operand) => operand.Class[IndexOf(operand)]!;

    /// <summary>The register's number in its class.</summary>
    public int IndexOf(RegisterOperand operand) => operand.IndexIn(FieldOf(operand).Raw);

    /// <summary>The operand's value as a C# number, for the meaning to decide on.</summary>
    public long NumberOf(ValueOperand operand)
    {
        var field = FieldOf(operand);
        return operand.Decode(field.Raw, instruction.SiteOf(field));
    }

    /// <summary>The bits of the operand's field, as they stand.</summary>
    public ulong BitsOf(Operand operand) => FieldOf(operand).Raw;

    public Mode ModeOf(ModeOperand operand) => FieldOf(operand).Mode!;

    /// <summary>Runs the meaning of the operand's mode, side effects included.</summary>
    public Location Locate(ModeOperand operand)
    {
        var field = FieldOf(operand);
        var outerTemplate = template;
        var outerFields = fields;
        template = field.Mode!;
        fields = field.Parts!;
        var location = field.Mode!.Meaning!(this);
        template = outerTemplate;
        fields = outerFields;
        return location;
    }

    /// <summary>Jumps, after the delay slot if the machine has one.</summary>
    public void Branch(Value target) => Jump(target, instruction.Instructions.HasDelaySlots ? DelayedBranch : PlainBranch);

    public void BranchIf(Value condition, Value target) => If(condition, () => Branch(target));

    /// <summary>Jumps to a routine that will come back to after this instruction and its delay slot.</summary>
    public void CallRoutine(Value target)
    {
        var isDelayed = instruction.Instructions.HasDelaySlots;
        var slotLength = isDelayed ? instruction.Instructions.UnitCells : 0;
        Jump(target, new Transfer(TransferKind.Call, isDelayed, instruction.NextAddress + (ulong)slotLength));
    }

    public void Return(Value target) => Jump(target, instruction.Instructions.HasDelaySlots ? DelayedReturn : PlainReturn);

    private Value AddressValue(ulong address) => Value.Of(address, instruction.Instructions.WordWidth);

    private DecodedField FieldOf(Operand operand)
    {
        DependsOnVariable |= operand == Variable?.Operand;
        return fields[template.IndexOf(operand)];
    }
}
