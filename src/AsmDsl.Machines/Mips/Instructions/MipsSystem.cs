using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Coprocessor 0, and the control registers of coprocessor 1.</summary>
internal sealed class MipsSystem(MipsCard card, MipsKernel kernel) : MipsTable(card)
{
    private const int Count = 9, Compare = 11, Cause = 13;
    private const long SpimStatusKept = 0x30000010, SpimStatusWritable = 0xF000FF13;

    // SPIM has 32 registers in each of these sets. Those with no meaning only hold what is put in them.
    private const int SystemSet = 0, SystemControlSet = 32, FloatControlSet = 64;

    private static readonly Transfer AtOnce = new(TransferKind.Branch, IsDelayed: false);

    private readonly Service read = new("coprocessor read", (machine, number, _) => Read(machine, kernel, (int)number));
    private readonly Service write = new("coprocessor write", (machine, number, value) => Write(machine, kernel, (int)number, (uint)value));

    public override void Add()
    {
        var rt = Card.Stored;
        var system = new MipsRegisterOperand("register", Cpu.Coprocessor0, "the register of coprocessor 0");
        var control = new MipsRegisterOperand("control", Cpu.Control, "the control register");
        Real("mfc0", $"{Rd}, {system}", $"010000 00000 {Rd} {system} 00000000000", "Reads a register of coprocessor 0.", e =>
            e[Rd] = Get(e, system, SystemSet));
        Real("mtc0", $"{rt}, {system}", $"010000 00100 {rt} {system} 00000000000", "Writes a register of coprocessor 0.", e =>
            Put(e, system, SystemSet, e[rt]));
        Real("cfc1", $"{Rd}, {control}", $"010001 00010 {Rd} {control} 00000000000", "Reads a floating-point control register.", e =>
            e[Rd] = Get(e, control, FloatControlSet));
        Real("ctc1", $"{rt}, {control}", $"010001 00110 {rt} {control} 00000000000", "Writes a floating-point control register.", e =>
            Put(e, control, FloatControlSet, e[rt]));
        Real("eret", "", "010000 1 0000000000000000000 011000", "Leaves a handler for the address in EPC. It has no delay slot.", e =>
        {
            var address = e[Cpu.Epc];
            e.FaultIf((address & 3).IsNot(0), MipsFaults.MisalignedJump, address);
            e[Cpu.Status] &= ~MipsKernel.ExceptionLevel;
            e.Jump(address, AtOnce);
        });
        if (Card.IsMars)
        {
            return;
        }

        Real("cfc0", $"{Rd}, {system}", $"010000 00010 {Rd} {system} 00000000000", "Reads back what ctc0 has written.", e =>
            e[Rd] = e.Call(read, SystemControlSet + e.IndexOf(system), resultWidth: 32)).TextOnly();
        Real("ctc0", $"{rt}, {system}", $"010000 00110 {rt} {system} 00000000000", "Writes a register that has no effect.", e =>
            e.Call(write, SystemControlSet + e.IndexOf(system), e[rt])).TextOnly();
        foreach (var (mnemonic, function) in new[] { ("tlbr", 1), ("tlbwi", 2), ("tlbwr", 6), ("tlbp", 8) })
        {
            Real(mnemonic, "", $"010000 1 0000000000000000000 {function:6}", "Raises exception 10, as there is no TLB.", e =>
                e.Fault(MipsFaults.NoTlb)).TextOnly();
        }
    }

    private static ulong Read(IMachineState machine, MipsKernel kernel, int number) => number switch
    {
        Count => machine.Board.Find<MipsTimer>()!.Count,
        Compare => machine.Board.Find<MipsTimer>()!.Compare,
        Cause => kernel.ReadCause(machine),
        _ => ((MipsProcess)machine.Environment).SpareRegisters.TryGetValue(number, out var value) ? value : 0,
    };

    private static ulong Write(IMachineState machine, MipsKernel kernel, int number, uint value)
    {
        switch (number)
        {
            case Count: machine.Board.Get<MipsTimer>().SetCount(value); break;
            case Compare: machine.Board.Get<MipsTimer>().SetCompare(value); break;
            case Cause: kernel.WriteCause(machine, value); break;
            default: ((MipsProcess)machine.Environment).SpareRegisters[number] = value; break;
        }

        return 0;
    }

    /// <summary>The register that an operand names, unless a service must stand in for it.</summary>
    private Register? PlainRegister(InstructionBuilder e, RegisterOperand operand) =>
        operand.Class[e.IndexOf(operand)] is { } register && (Card.IsMars || register != Cpu.Cause) ? register : null;

    /// <summary>The registers that MARS lacks read as zero there.</summary>
    private Value Get(InstructionBuilder e, RegisterOperand operand, int set) => PlainRegister(e, operand) switch
    {
        { } register => e[register],
        null when Card.IsMars => Value.Of(0, 32),
        null => e.Call(read, set + e.IndexOf(operand), resultWidth: 32),
    };

    private void Put(InstructionBuilder e, RegisterOperand operand, int set, Value value)
    {
        if (PlainRegister(e, operand) is { } register)
        {
            e[register] = register == Cpu.Status && !Card.IsMars ? (value & SpimStatusWritable) | SpimStatusKept : value;
        }
        else if (!Card.IsMars)
        {
            e.Call(write, set + e.IndexOf(operand), value);
        }
    }
}
