using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Sends exceptions and interrupts to the program's handler.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>Line n is bit 8 + n of Cause. The register itself holds only requests that have been taken; mfc0 adds those that wait.</item>
/// <item>An interrupt waits while the delay slot of a taken jump is next, so that no call or return is made twice.</item>
/// <item>An exception needs no board, so a program that only faults or handles faults has none.</item>
/// </list>
/// </remarks>
internal sealed class MipsKernel(MipsCpu cpu) : InterruptController(firstLine: cpu.IsMars ? 0 : SoftwareLines, lastLine: 7, [cpu.Status])
{
    public const ulong Handler = 0x80000180;
    public const int ExceptionLevel = 0x2;

    private const int SoftwareLines = 2, FirstLineBit = 8;
    private const ulong InterruptEnable = 0x1;
    private const ulong CodeBits = 0x7C, LineBits = 0xFF00, MarsConsoleBits = 0x300, InDelaySlot = 0x80000000;

    public static bool HasHandler(Image image) => image.SegmentAt(image.Machine.CodeSpace, Handler) is { Kind: SectionKind.Code };

    public bool TryHandle(IMachineState machine, MachineFault fault)
    {
        if (!HasHandler(machine.Image) || CodeOf(fault) is not { } code)
        {
            return false;
        }

        var failed = machine.Pc;
        if (code == ExceptionCode.BadFetch)
        {
            // MARS has no exception for this. A handler that has itself gone astray would only do so again.
            if (cpu.IsMars || IsInHandler(machine))
            {
                return false;
            }

            failed = fault.Address & ~3UL;
        }

        if (code is >= ExceptionCode.BadLoad and <= ExceptionCode.NoMemory)
        {
            machine[cpu.BadAddress] = fault.Address;
        }

        Enter(machine, code, failed, lines: 0);
        return true;
    }

    public override bool TryTake(IMachineState machine, uint pendingLines)
    {
        var status = machine[cpu.Status];
        var allowed = cpu.IsMars ? pendingLines : pendingLines & (uint)(status >> FirstLineBit);
        var isEnabled = (status & (InterruptEnable | ExceptionLevel)) == InterruptEnable;
        if (allowed == 0 || !isEnabled || machine.PendingTarget is not null)
        {
            return false;
        }

        if (!HasHandler(machine.Image))
        {
            throw new MachineFault(FaultKind.UnhandledTrap,
                $"an interrupt came on line {Numerals.Decimal(Highest(allowed))}, but there is no handler; put one after .ktext 0x80000180");
        }

        var taken = cpu.IsMars ? TakeOne(machine.Board, allowed) : TakeAll(machine.Board, allowed);
        Enter(machine, ExceptionCode.Interrupt, machine.Pc, taken);
        return true;
    }

    /// <summary>Cause as SPIM's mfc0 gives it.</summary>
    public ulong ReadCause(IMachineState machine) => machine[cpu.Cause] | ((ulong)machine.Board.PendingLines << FirstLineBit);

    /// <summary>In SPIM a zero withdraws a device's request, and a one in bit 8 or 9 makes a request of the program's own.</summary>
    public void WriteCause(IMachineState machine, ulong value)
    {
        var board = machine.Board;
        var lines = (uint)((value & LineBits) >> FirstLineBit);
        for (var line = 0; line < SoftwareLines; line++)
        {
            Action<int> change = (lines & (1U << line)) != 0 ? board.Latch : board.ClearLatch;
            change(line);
        }

        board.Get<MipsTimer>().Withdraw(~lines);
        board.Get<MipsConsole>().Withdraw(~lines, isInHandler: IsInHandler(machine));
        machine[cpu.Cause] = value & (CodeBits | InDelaySlot | (machine[cpu.Cause] & LineBits));
    }

    /// <summary>MARS gives the handler one request at a time, and each only once. The keyboard's goes first.</summary>
    private static uint TakeOne(Board board, uint lines)
    {
        var lowest = lines & ~(lines - 1);
        board.ClearLatch(Highest(lowest));
        board.Get<MipsConsole>().Withdraw(lowest, isInHandler: false);
        return lowest;
    }

    /// <summary>Takes the single requests that a test has made, and gives their lines. SPIM's devices hold theirs until served.</summary>
    private uint TakeAll(Board board, uint lines)
    {
        for (var line = FirstLine; line <= LastLine; line++)
        {
            if ((lines & (1U << line)) != 0)
            {
                board.ClearLatch(line);
            }
        }

        board.Get<MipsConsole>().NoteTaken(lines);
        return lines & ~board.PendingLines;
    }

    private bool IsInHandler(IMachineState machine) => (machine[cpu.Status] & ExceptionLevel) != 0;

    private ExceptionCode? CodeOf(MachineFault fault) => fault switch
    {
        { Code: not 0 } => (ExceptionCode)fault.Code,
        { Kind: FaultKind.IllegalInstruction } => ExceptionCode.UnknownInstruction,
        { Kind: FaultKind.InvalidInput } => ExceptionCode.SystemCall,
        { Access: MemoryAccess.None } => null,
        { Access: MemoryAccess.Fetch } => ExceptionCode.BadFetch,
        { Kind: not FaultKind.MisalignedAccess } when !cpu.IsMars => ExceptionCode.NoMemory,
        { Access: MemoryAccess.Write } => ExceptionCode.BadStore,
        _ => ExceptionCode.BadLoad,
    };

    private void Enter(IMachineState machine, ExceptionCode code, ulong resume, uint lines)
    {
        var keepsLines = cpu.IsMars && code != ExceptionCode.Interrupt;
        var cause = machine[cpu.Cause] & ~(CodeBits | (keepsLines ? MarsConsoleBits : LineBits));
        if (cpu.IsMars || !IsInHandler(machine))
        {
            var isInSlot = machine.PendingTarget is not null;
            machine[cpu.Epc] = isInSlot ? resume - 4 : resume;
            cause = isInSlot ? cause | InDelaySlot : cause & ~InDelaySlot;
        }

        machine[cpu.Cause] = cause | ((ulong)code << 2) | ((ulong)lines << FirstLineBit);
        machine[cpu.Status] |= ExceptionLevel;
        machine.Divert(Handler);
    }
}
