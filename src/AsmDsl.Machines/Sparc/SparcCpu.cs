using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>The registers and address spaces of a SPARC V8 processor.</summary>
internal sealed class SparcCpu
{
    /// <summary>The slots of one window: its outs and then its locals. Its ins are the outs of the next.</summary>
    public const int WindowSlots = 16;

    // A state register's number is the low two bits of op3, which pick %y, %psr, %wim or %tbr, and then the ancillary number.
    private const int PsrNumber = 32, WimNumber = 64, TbrNumber = 96;

    public SparcCpu(int windows, bool separateData, bool alignsData)
    {
        Windows = windows;
        var alignment = alignsData ? 8 : 1;
        var advice = $"put .align before the data, or complete such accesses with {SparcSettings.HowToSet(SparcSettings.Misaligned)}";
        Code = new MemorySpace(0, separateData ? "text" : "memory", 8, 32) { Alignment = alignment, AlignmentAdvice = advice };
        Data = separateData ? new MemorySpace(1, "data", 8, 32) { Alignment = alignment, AlignmentAdvice = advice } : Code;

        Window = File.Add("window", 32, RegisterRole.Hidden);
        CallerWindow = File.Add("caller window", 32, RegisterRole.Hidden);
        var globals = File.AddNumbered("%g", 8, 32, roleOf: i => i == 0 ? RegisterRole.Zero : RegisterRole.General);
        FirstWindowSlot = File.Reserve(windows * WindowSlots);
        R =
        [
            .. globals,
            .. Bank(i => File.AddBanked($"%o{i}", 32, FirstWindowSlot + i, Window)),
            .. Bank(i => File.AddBanked($"%l{i}", 32, FirstWindowSlot + 8 + i, Window)),
            .. Bank(i => File.AddBanked($"%i{i}", 32, FirstWindowSlot + i, CallerWindow)),
        ];
        Y = File.Add("%y", 32, RegisterRole.Control);
        N = File.AddFlag("N");
        Z = File.AddFlag("Z");
        V = File.AddFlag("V");
        C = File.AddFlag("C");
        Supervisor = File.Add("S", 1, RegisterRole.Hidden);
        PreviousSupervisor = File.Add("PS", 1, RegisterRole.Hidden);
        TrapsEnabled = File.Add("ET", 1, RegisterRole.Hidden);
        FloatEnabled = File.Add("EF", 1, RegisterRole.Hidden);
        InterruptLevel = File.Add("PIL", 4, RegisterRole.Hidden);
        Psr = File.AddView("%psr", 32, ReadPsr, WritePsr);
        Wim = File.Add("%wim", 32, RegisterRole.Control);
        Tbr = File.Add("%tbr", 32, RegisterRole.Control);
        Fpu = new SparcFpu(File);

        Integer.Add("%sp", 14, Sp).Add("%fp", 30, R[30]).Add(R);
        State.Add("%y", 0, Y).Add("%psr", PsrNumber, Psr).Add("%wim", WimNumber, Wim).Add("%tbr", TbrNumber, Tbr);
        for (var i = 0; i < 32; i++)
        {
            Integer.Add($"%r{i}", i);
            Integer.AddUnlisted($"%{i}", i);
            Integer.AddUnlisted($"%{i:00}", i);
            State.Add($"%asr{i}", i);
        }
    }

    public int Windows { get; }

    public SparcFpu Fpu { get; }

    public MemorySpace Code { get; }

    public MemorySpace Data { get; }

    public RegisterFile File { get; } = new();

    public RegisterClass Integer { get; } = new("Register", "a register");

    public RegisterClass State { get; } = new("StateRegister", "a state register");

    /// <summary>The 32 integer registers in view, by number.</summary>
    public Register[] R { get; }

    public Register G1 => R[1];

    public Register O0 => R[8];

    public Register Sp => R[14];

    public Register O7 => R[15];

    public int FirstWindowSlot { get; }

    /// <summary>The current window pointer times <see cref="WindowSlots"/>.</summary>
    public Register Window { get; }

    /// <summary>The same for the window that restore would go to.</summary>
    public Register CallerWindow { get; }

    public Register Y { get; }

    public Register N { get; }

    public Register Z { get; }

    public Register V { get; }

    public Register C { get; }

    public Register Supervisor { get; }

    public Register PreviousSupervisor { get; }

    public Register TrapsEnabled { get; }

    public Register FloatEnabled { get; }

    public Register InterruptLevel { get; }

    public Register Psr { get; }

    public Register Wim { get; }

    public Register Tbr { get; }

    /// <summary>The window that is some number above <paramref name="window"/>, both as slot offsets.</summary>
    public Value Turn(Value window, int windows) => (window + (windows * WindowSlots)) & ((Windows * WindowSlots) - 1);

    /// <summary>Whether %wim marks a window, given as a slot offset.</summary>
    public Value IsInvalid(IrBuilder e, Value window) => (e[Wim] >>> ((window >>> 4) & 31))[0];

    public void EnterWindow(IrBuilder e, Value window)
    {
        e[Window] = window;
        e[CallerWindow] = Turn(window, 1);
    }

    private static Register[] Bank(Func<int, Register> add) => [add(0), add(1), add(2), add(3), add(4), add(5), add(6), add(7)];

    private Value ReadPsr(IrBuilder e) => Value.Concat(
        Value.Of(0, 8), e[N], e[Z], e[V], e[C], Value.Of(0, 7), e[FloatEnabled], e[InterruptLevel],
        e[Supervisor], e[PreviousSupervisor], e[TrapsEnabled], e[Window].Slice(4, 5));

    private void WritePsr(IrBuilder e, Value psr)
    {
        e[N] = psr[23];
        e[Z] = psr[22];
        e[V] = psr[21];
        e[C] = psr[20];
        e[FloatEnabled] = psr[12];
        e[InterruptLevel] = psr.Slice(8, 4);
        e[Supervisor] = psr[7];
        e[PreviousSupervisor] = psr[6];
        e[TrapsEnabled] = psr[5];
        EnterWindow(e, Turn(psr << 4, 0));
    }
}
