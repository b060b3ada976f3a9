using System.Globalization;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ram;

/// <summary>The RAM's registers. Register 0 is the accumulator; the others are cells, so that they can be reached by number.</summary>
internal sealed class RamCpu
{
    private static readonly FaultSite NegativeRegister = new(FaultKind.InvalidAddress, DescribeNegative);

    private static readonly Service FindFar = new("far register", (machine, number, _) =>
        RamEnvironment.Of(machine).Far.CellOf(machine.DecodeInteger(number)))
    { IsInvisible = true };

    public RamCpu()
    {
        Accumulator = File.Add("r0", Bits.Unbounded);
        Caller = File.Add("caller", Bits.Unbounded, RegisterRole.Hidden);
    }

    /// <summary>Gives the next integer of the input tape.</summary>
    public static Service Read { get; } = new("READ", (machine, _, _) =>
    {
        var environment = RamEnvironment.Of(machine);
        var value = environment.ReadTape(machine);
        environment.Meter?.Charge(value);
        return machine.EncodeInteger(value);
    })
    { ModelOfTask = machine => RamEnvironment.Of(machine).HasOwnInput(machine) ? null : new(ServiceAction.ReadsInteger) };

    /// <summary>Puts its operand on the output tape.</summary>
    public static Service Write { get; } = new("WRITE", (machine, word, _) =>
    {
        var value = machine.DecodeInteger(word);
        var text = RamEnvironment.Of(machine).HasTexts ? RamText.Decode(value) : null;
        machine.Host.Write((text ?? value.ToString(CultureInfo.InvariantCulture)) + "\n");
        return 0;
    })
    { ModelOfTask = machine => RamEnvironment.Of(machine).HasTexts ? null : new(ServiceAction.WritesInteger, Suffix: "\n") };

    public MemorySpace Program { get; } = new(0, "program", Bits.Unbounded, CodeLabelOperand.AddressBits);

    public MemorySpace Cells { get; } = FarCells.Space(1, "registers");

    /// <summary>The values that the source puts on the input tape.</summary>
    public MemorySpace Tape { get; } = new(2, "input", Bits.Unbounded, CodeLabelOperand.AddressBits) { IsHidden = true };

    public RegisterFile File { get; } = new();

    public Register Accumulator { get; }

    /// <summary>Where HALT returns to during a call from C#, and otherwise zero.</summary>
    public Register Caller { get; }

    /// <summary>The cell of a register, which faults if the number is negative.</summary>
    public static Value CellOf(IrBuilder e, Value number)
    {
        e.FaultIf(number.IsNegative, NegativeRegister, number);
        var isNear = number.LessSigned(FarCells.First);
        var far = Value.Of(0, 64);
        e.If(!isNear, () => far = e.Call(FindFar, number));
        return isNear.Select(number.Resize(64), far);
    }

    /// <summary>The contents of a register, given its cell. Cell 0 stands for the accumulator.</summary>
    public Value Get(IrBuilder e, Value cell) =>
        cell is { IsConstant: true, Constant: 0 } ? e[Accumulator] : cell.IsZero.Select(e[Accumulator], e.Load(Cells, cell));

    public void Set(IrBuilder e, Value cell, Value value) =>
        e.If(cell.IsZero, () => e[Accumulator] = value, () => e.Store(Cells, cell, value));

    private static string DescribeNegative(ulong number)
    {
        var shown = IntegerPool.IsSmall(number) ? Numerals.Decimal((long)number) : "less than -2^62";
        return $"the operand names register {shown}, but registers are numbered from 0";
    }
}
