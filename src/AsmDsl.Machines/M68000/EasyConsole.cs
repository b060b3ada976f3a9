using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The text tasks of EASy68K's TRAP #15, for one running machine.</summary>
internal sealed class EasyConsole(M68000Cpu cpu, IMachineState state)
{
    private const int LongestLine = 80, LongestCountedString = 255;

    // Runs are deterministic, so the time of day is that of an 8 MHz processor started at midnight.
    private const ulong CyclesPerHundredth = 80_000;

    private readonly EasyFiles files = new(cpu, state);
    private ulong hundredthsWaited;
    private ulong cyclesCleared;

    private IHost Host => state.Host;

    private ulong D1
    {
        get => state[cpu.D[1]];
        set => state[cpu.D[1]] = (uint)value;
    }

    private byte D2 => (byte)state[cpu.D[2]];

    private ulong A1 => state[cpu.A[1]];

    public EasyConsole Clone() => (EasyConsole)MemberwiseClone();

    public void Close() => files.CloseAll();

    public void Run()
    {
        var task = (byte)state[cpu.D[0]];
        if (!Print(task) && !Read(task) && !Control(task) && !files.Run(task))
        {
            throw new MachineFault(
                FaultKind.UnhandledTrap,
                $"TRAP #15 has no task {Numerals.Decimal(task)}; it has the tasks for text, time and files "
                + "(0 to 9, 11 to 18, 20, 21, 23, 24, 30, 31, 50 to 56 and 59), chosen by D0.B");
        }
    }

    private static string InBase(ulong value, uint radix) =>
        (value >= radix ? InBase(value / radix, radix) : string.Empty) + "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[(int)(value % radix)];

    private bool Print(int task)
    {
        var number = task is 3 or 17 or 20 ? Numerals.Decimal((int)D1) : string.Empty;
        if (task is 13 or 14 or 17)
        {
            state.WriteString(cpu.Memory, A1);
        }

        for (var i = 0U; task is 0 or 1 && i < Math.Min(D1 & 0xFFFF, LongestCountedString) && state.Load(cpu.Memory, A1 + i) is not 0 and var character; i++)
        {
            Host.Write((byte)character);
        }

        if (task == 6)
        {
            Host.Write((byte)D1);
        }

        var rest = task switch
        {
            0 or 13 => "\n",
            1 or 6 or 14 => string.Empty,
            3 or 17 => number,
            15 => D2 is >= 2 and <= 36 ? InBase(D1, D2) : string.Empty,
            20 => (sbyte)D2 < 0 ? number.PadRight(-(sbyte)D2) : number.PadLeft(D2),
            _ => null,
        };
        Host.Write(rest ?? string.Empty);
        return rest is not null;
    }

    private bool Read(int task)
    {
        switch (task)
        {
            case 2:
                ReadLine();
                return true;
            case 4:
                ReadNumber();
                return true;
            case 5:
                state.WriteLow(cpu.D[1], Host.ReadRequired(), 8);
                return true;
            case 7:
                state.WriteLow(cpu.D[1], Host.Peek() >= 0 ? 1UL : 0, 8);
                return true;
            case 18:
                state.WriteString(cpu.Memory, A1);
                ReadNumber();
                return true;
            default:
                return false;
        }
    }

    private bool Control(int task)
    {
        switch (task)
        {
            case 8:
                D1 = hundredthsWaited + (state[cpu.Cycles] / CyclesPerHundredth);
                return true;
            case 9:
                state.Halt();
                return true;
            case 11 when (ushort)D1 == 0xFF:
                // A stream has no cursor, so it is always at the top left.
                D1 &= ~0xFFFFUL;
                return true;
            case 23:
                hundredthsWaited += D1;
                return true;
            case 30:
                cyclesCleared = state[cpu.Cycles];
                return true;
            case 31:
                D1 = state[cpu.Cycles] - cyclesCleared;
                return true;
            default:
                // These set up the window, or with 32 and 5 turn on exception processing, which is always on here.
                return task is 11 or 12 or 16 or 21 or 24 || (task == 32 && (byte)D1 is 0 or 5);
        }
    }

    private void ReadLine()
    {
        var length = 0U;
        for (int next = Host.ReadRequired(); next is >= 0 and not '\n'; next = Host.Read())
        {
            if (next != '\r' && length < LongestLine)
            {
                state.Store(cpu.Memory, A1 + length++, (byte)next);
            }
        }

        state.Store(cpu.Memory, A1 + length, 0);
        D1 = length;
    }

    // The Enter that ends a number is part of it, so the next read starts on a new line.
    private void ReadNumber()
    {
        D1 = Host.ReadInteger(32);
        while (HostText.IsSpace(Host.Peek()) && Host.Read() != '\n')
        {
        }
    }
}
