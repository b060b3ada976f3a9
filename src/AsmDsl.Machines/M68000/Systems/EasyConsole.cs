using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The text tasks of EASy68K's TRAP #15, for one running machine.</summary>
internal sealed class EasyConsole(M68000Cpu cpu, IMachineState state, IKeyboard keyboard)
{
    private const int LongestCountedString = 255;
    private const string Digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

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
        (value >= radix ? InBase(value / radix, radix) : string.Empty) + Digits[(int)(value % radix)];

    // Print, Read and Control each carry out a task, or return false if it is not one of theirs.
    private bool Print(int task)
    {
        switch (task)
        {
            case 0:
                PrintCountedString();
                Host.Write("\n");
                return true;
            case 1:
                PrintCountedString();
                return true;
            case 3:
                Host.Write(Numerals.Decimal((int)D1));
                return true;
            case 6:
                Host.Write((byte)D1);
                return true;
            case 13:
                state.WriteString(cpu.Memory, A1);
                Host.Write("\n");
                return true;
            case 14:
                state.WriteString(cpu.Memory, A1);
                return true;
            case 15:
                Host.Write(D2 is >= 2 and <= 36 ? InBase(D1, D2) : string.Empty);
                return true;
            case 17:
                state.WriteString(cpu.Memory, A1);
                Host.Write(Numerals.Decimal((int)D1));
                return true;
            case 20:
                PrintInColumns((int)D1, (sbyte)D2);
                return true;
            default:
                return false;
        }
    }

    private void PrintCountedString()
    {
        var length = Math.Min(D1 & 0xFFFF, LongestCountedString);
        for (var i = 0U; i < length; i++)
        {
            var character = (byte)state.Load(cpu.Memory, A1 + i);
            if (character == 0)
            {
                break;
            }

            Host.Write(character);
        }
    }

    private void PrintInColumns(int value, int columns)
    {
        var number = Numerals.Decimal(value);
        Host.Write(columns < 0 ? number.PadRight(-columns) : number.PadLeft(columns));
    }

    private bool Read(int task)
    {
        switch (task)
        {
            case 2:
                ReadLine();
                return true;
            case 4:
                D1 = keyboard.ReadNumber(Host);
                return true;
            case 5:
                state.WriteLow(cpu.D[1], keyboard.ReadKey(Host), 8);
                return true;
            case 7:
                state.WriteLow(cpu.D[1], Host.Peek() >= 0 ? 1UL : 0, 8);
                return true;
            case 18:
                state.WriteString(cpu.Memory, A1);
                D1 = keyboard.ReadNumber(Host);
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
        var line = keyboard.ReadLine(Host);
        for (var i = 0; i < line.Count; i++)
        {
            state.Store(cpu.Memory, A1 + (ulong)i, line[i]);
        }

        D1 = (ulong)line.Count;
        state.Store(cpu.Memory, A1 + D1, 0);
    }
}
