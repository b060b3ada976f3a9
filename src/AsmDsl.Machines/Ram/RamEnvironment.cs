using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unbounded;

namespace AsmDsl.Machines.Ram;

/// <summary>The state of one running RAM that its instructions cannot see.</summary>
internal sealed class RamEnvironment(RamCpu cpu, RamInstructions table) : MachineEnvironment
{
    private ulong tapePosition;

    public static MachineSetting Cost { get; } =
        new("cost", 0, 0, 1, "1 to report the logarithmic cost and the registers used, at the price of a slower run");

    public FarCells Far { get; } = new();

    /// <summary>The costs so far, if they were asked for.</summary>
    public RamMeter? Meter { get; private set; }

    /// <summary>Whether the source has a text in it. If not, every value is a plain integer.</summary>
    public bool HasTexts { get; private set; }

    public static RamEnvironment Of(IMachineState machine) => (RamEnvironment)machine.Environment;

    public override void Reset(IMachineState machine) =>
        HasTexts = machine.Image.HasLargeIntegers && HoldsText(machine.Image);

    public override void Start(IMachineState machine)
    {
        machine[cpu.Caller] = 0;
        tapePosition = 0;
    }

    /// <summary>Whether some of the input that the source gives is still unread.</summary>
    public bool HasOwnInput(IMachineState machine) => tapePosition < machine.Image.EndOf(cpu.Tape);

    public BigInteger ReadTape(IMachineState machine)
    {
        if (HasOwnInput(machine))
        {
            return machine.DecodeInteger(machine.Image.CellAt(cpu.Tape, tapePosition++));
        }

        machine.Host.Prompt("Enter an integer: ");
        return machine.Host.ReadInteger();
    }

    public override Action<DecodedInstruction>? Watch(IMachineState machine)
    {
        Action<DecodedInstruction>? watch = HasTexts ? instruction => RefuseArithmeticOnText(machine, instruction) : null;
        if (machine.Host.Setting(Cost) != 0)
        {
            Meter = new RamMeter(machine, table);
            watch += Meter.Charge;
        }

        return watch;
    }

    /// <summary>The contents of a register. A negative number gives zero, since the command itself faults on it.</summary>
    public BigInteger Contents(IMachineState machine, BigInteger number) => number.Sign switch
    {
        < 0 => 0,
        0 => machine.DecodeInteger(machine[cpu.Accumulator]),
        _ => machine.DecodeInteger(machine.Load(cpu.Cells, Far.CellOf(number))),
    };

    public override IEnumerable<(string Name, string Value)> Statistics(IMachineState machine) => Meter?.Figures ?? [];

    private static bool HoldsText(Image image) => image.LargeIntegers.Any(value => RamText.Decode(value) is not null);

    private void RefuseArithmeticOnText(IMachineState machine, DecodedInstruction instruction)
    {
        var mnemonic = instruction.Form.Mnemonic;
        if (mnemonic is not ("ADD" or "SUB" or "MULT" or "DIV" or "JGTZ"))
        {
            return;
        }

        var operand = mnemonic == "JGTZ" ? 0 : OperandOf(machine, instruction.Fields[0]);
        if ((RamText.Decode(Contents(machine, 0)) ?? RamText.Decode(operand)) is { } text)
        {
            throw new MachineFault(FaultKind.InvalidInput, $"{mnemonic} needs an integer, and '{text}' is a text");
        }
    }

    private BigInteger OperandOf(IMachineState machine, DecodedField field)
    {
        var number = machine.DecodeInteger(field.Parts![0].Raw);
        if (field.Mode == table.Literal)
        {
            return number;
        }

        return Contents(machine, field.Mode == table.Indirect ? Contents(machine, number) : number);
    }
}
