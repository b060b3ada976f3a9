using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Hram0;

/// <summary>HRAM0's registers and segments, and the bookkeeping behind its heap and calls.</summary>
internal sealed class Hram0Cpu
{
    public const int StandardRegisters = 14;
    public const int MostRegisters = 64;

    // How an instruction names pc and n.
    public const int PcNumber = -2;
    public const int InputLengthNumber = -1;

    public Hram0Cpu()
    {
        // Those beyond the standard machine's are there only for a run that asks for them, so they are not shown.
        R = File.AddNumbered("r", MostRegisters, Bits.Unbounded,
            roleOf: i => i < StandardRegisters ? RegisterRole.General : RegisterRole.Hidden);
        InputLength = File.Add("n", Bits.Unbounded, RegisterRole.Control);
        Depth = File.Add("depth", 32, RegisterRole.Hidden);
        RegisterCount = File.Add("count", 32, RegisterRole.Hidden);
        General.Add(R).Add("n", InputLengthNumber, InputLength).Add("pc", PcNumber);
    }

    public MemorySpace Code { get; } = new(0, "code", Bits.Unbounded, CodeLabelOperand.AddressBits);

    public MemorySpace Data { get; } = FarCells.Space(1, "data");

    /// <summary>Not zero at each data address that is known to be safe. See <see cref="Hram0Heap"/>.</summary>
    public MemorySpace Marks { get; } = new(2, "marks", 8, FarCells.AddressBits) { IsHidden = true };

    /// <summary>The return addresses, of which <see cref="Depth"/> are in use.</summary>
    public MemorySpace Calls { get; } = new(3, "calls", 32, 32) { IsHidden = true };

    public RegisterFile File { get; } = new();

    public RegisterClass General { get; } = new("Register", "a register");

    public Register[] R { get; }

    public Register InputLength { get; }

    public Register Depth { get; }

    public Register RegisterCount { get; }

    /// <summary>The register that programs keep -1 in, to count down with and to branch on.</summary>
    public Register MinusOne => R[2];

    public void PushReturn(IrBuilder e, Value address)
    {
        e.Store(Calls, e[Depth], address.Resize(32));
        e[Depth] += 1;
    }

    public Value PopReturn(IrBuilder e)
    {
        var depth = e[Depth] - 1;
        var back = e.Load(Calls, depth);
        e[Depth] = depth;
        return back.Resize(Bits.Unbounded);
    }
}
