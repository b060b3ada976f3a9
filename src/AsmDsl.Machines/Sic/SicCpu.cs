using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The registers and memory of a SIC or SIC/XE.</summary>
internal sealed class SicCpu
{
    public const int WordBits = 24;
    public const int WordBytes = 3;
    public const int FloatBytes = 6;

    // The numbers by which format 2 instructions name these registers.
    public const int FloatNumber = 6;
    public const int PcNumber = 8;
    private const int SwNumber = 9;

    // Where the status word has the condition code.
    private const int LessBit = 6;
    private const int GreaterBit = 7;

    private static readonly FaultSite BadAddress = new(FaultKind.InvalidAddress,
        address => $"the target address {Numerals.Hex(address, 6)} goes past the end of memory");

    public SicCpu(SicModel model)
    {
        Model = model;
        Memory = new MemorySpace(0, "memory", 8, IsXe ? 20 : 15);

        // The standard model has no instruction that names these, so they stay out of its register file.
        var extra = IsXe ? File : new RegisterFile();
        A = File.Add("A", WordBits);
        X = File.Add("X", WordBits);
        L = File.Add("L", WordBits);
        B = extra.Add("B", WordBits);
        S = extra.Add("S", WordBits);
        T = extra.Add("T", WordBits);
        F = extra.Add("F", FloatBytes * 8, RegisterRole.Float);
        Floats = model == SicModel.SicTools ? new TruncatedIeeeFloats(F, File.Add("FLOW", 16, RegisterRole.Hidden)) : new BeckFloats(F);
        Less = File.AddFlag("LT");
        Greater = File.AddFlag("GT");
        Status = extra.Add("STATUS", WordBits, RegisterRole.Hidden);
        HasStatus = extra.Add("HASSTATUS", 1, RegisterRole.Hidden);
        Sw = File.AddView(
            "SW",
            WordBits,
            e => IsXe ? e[Status] | ConditionCode(e) : ConditionCode(e),
            (e, value) => SetConditionCode(e, value[LessBit], value[GreaterBit]));
        Names.Add([A, X, L, B, S, T, F]).Add("PC", PcNumber).Add("SW", SwNumber, Sw);
        Supervisor = IsXe ? new SicSupervisor(this) : null;
    }

    public SicModel Model { get; }

    public bool IsXe => Model != SicModel.Standard;

    public MemorySpace Memory { get; }

    public long MemorySize => (long)Memory.AddressMask + 1;

    public RegisterFile File { get; } = new();

    public RegisterClass Names { get; } = new("Register", "a register");

    public SicFloats Floats { get; }

    public Register A { get; }

    public Register X { get; }

    public Register L { get; }

    public Register B { get; }

    public Register S { get; }

    public Register T { get; }

    public Register F { get; }

    /// <summary>The status word. Writing it changes only the condition code.</summary>
    public Register Sw { get; }

    /// <summary>The rest of the XE's status word: its mode, masks and interrupt code.</summary>
    public Register Status { get; }

    /// <summary>Whether LPS has given <see cref="Status"/> a value. Until then it is zero, though in supervisor mode.</summary>
    public Register HasStatus { get; }

    /// <summary>Null on the standard model.</summary>
    public SicSupervisor? Supervisor { get; }

    public Register Less { get; }

    public Register Greater { get; }

    public static void FaultIfZero(IrBuilder e, Value isZero) =>
        e.FaultIf(isZero, new FaultSite(FaultKind.DivideByZero, _ => "the divisor is zero"));

    /// <summary>An address, once it is known that so many bytes from it lie in memory.</summary>
    public Value Checked(IrBuilder e, Value address, int bytes)
    {
        e.FaultIf(!address.LessUnsigned(MemorySize - bytes + 1), BadAddress, address);
        return address;
    }

    public Value Load(IrBuilder e, Value address, int bytes) => e.Load(Memory, Checked(e, address, bytes), bytes);

    public void Compare(IrBuilder e, Value left, Value right) => SetConditionCode(e, left.LessSigned(right), right.LessSigned(left));

    public void SetConditionCode(IrBuilder e, Value isLess, Value isGreater)
    {
        e[Less] = isLess;
        e[Greater] = isGreater;
    }

    public static Value Divide(IrBuilder e, Value dividend, Value divisor)
    {
        FaultIfZero(e, divisor.IsZero);
        return dividend.DivideSigned(divisor);
    }

    /// <summary>Jumps, unless the target is this very instruction: that is how a program halts.</summary>
    public void Jump(InstructionBuilder e, Value target, Action<Value> transfer) =>
        e.If(Checked(e, target, 1).Is(e.Here), () => Halt(e), () => transfer(target));

    private void Halt(IrBuilder e)
    {
        Supervisor?.WaitIfInterruptible(e);
        e.Halt();
    }

    private Value ConditionCode(IrBuilder e) => Value.Concat(e[Greater], e[Less]).Resize(WordBits) << LessBit;
}
