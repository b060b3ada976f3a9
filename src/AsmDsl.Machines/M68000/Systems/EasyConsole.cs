using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>EASy68K's TRAP #15 for one running machine. It does the tasks that read and print, and hands on the rest.</summary>
internal sealed class EasyConsole(M68000Cpu cpu, IMachineState state, IKeyboard keyboard)
{
    private const int LongestCountedString = 255;
    private const string Digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    private readonly EasyFiles files = new(cpu, state);
    private EasyWindow window = new(state);
    private ulong cyclesCleared;
    private bool echoes = true;
    private bool echoesLineFeed = true;
    private bool watchesKeys;

    public TextGrid Text => window.Text;

    private IHost Host => state.Host;

    private ulong D1
    {
        get => state[cpu.D[1]];
        set => state[cpu.D[1]] = (uint)value;
    }

    private byte D2 => (byte)state[cpu.D[2]];

    private ulong A1 => state[cpu.A[1]];

    public EasyConsole Clone()
    {
        var copy = (EasyConsole)MemberwiseClone();
        copy.window = window.Clone();
        return copy;
    }

    public void Close() => files.CloseAll();

    public void Run()
    {
        var task = (byte)state[cpu.D[0]];
        var registers = new TaskRegisters(cpu, state);
        watchesKeys |= task is 19 or 62;
        var isDone = Print(task) || Read(task) || Control(task) || files.Run(task)
            || new WindowTasks(registers, window).Run(task) || new DeviceTasks(registers, state).Run(task);
        if (!isDone)
        {
            throw new MachineFault(
                FaultKind.UnhandledTrap,
                $"TRAP #15 has no task {Numerals.Decimal(task)}; it has those for text, time, files, input, sound and graphics "
                + "(0 to 9, 11 to 25, 30 to 33, 50 to 56, 59 to 62, 70 to 77 and 80 to 96), chosen by D0.B");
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
                EndLine();
                return true;
            case 1:
                PrintCountedString();
                return true;
            case 3:
                Write(Numerals.Decimal((int)D1));
                return true;
            case 6:
                Write((byte)D1);
                return true;
            case 13:
                PrintString();
                EndLine();
                return true;
            case 14:
                PrintString();
                return true;
            case 15:
                Write(D2 is >= 2 and <= 36 ? InBase(D1, D2) : string.Empty);
                return true;
            case 17:
                PrintString();
                Write(Numerals.Decimal((int)D1));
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

            Write(character);
        }
    }

    private void PrintInColumns(int value, int columns)
    {
        var number = Numerals.Decimal(value);
        Write(columns < 0 ? number.PadRight(-columns) : number.PadLeft(columns));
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
                ReadKey();
                return true;
            case 7:
                state.WriteLow(cpu.D[1], state.Board.Keyboard.Peek() != Keyboard.None ? 1UL : 0, 8);
                return true;
            case 18:
                PrintString();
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
            case 9:
                state.Halt();
                return true;
            case 12:
                echoes = (byte)D1 != 0;
                return true;
            case 16 when (byte)D1 is 2 or 3:
                echoesLineFeed = (byte)D1 == 3;
                return true;
            case 30:
                cyclesCleared = state[cpu.Cycles];
                return true;
            case 31:
                D1 = state[cpu.Cycles] - cyclesCleared;
                return true;
            default:
                // These set up the flashing prompt and the simulator's own keys.
                return task is 16 or 24;
        }
    }

    private void PrintString()
    {
        for (var address = A1; state.Load(cpu.Memory, address) is not 0 and var character; address++)
        {
            Write((byte)character);
        }
    }

    private void Write(byte character)
    {
        Host.Write(character);
        window.Write(character);
    }

    private void Write(string ascii)
    {
        foreach (var character in ascii)
        {
            Write((byte)character);
        }
    }

    private void EndLine()
    {
        Host.Write((byte)'\n');
        window.EndLine();
    }

    /// <summary>What has been read appears in the window, but not in the output.</summary>
    private void Echo(IEnumerable<byte> keys)
    {
        foreach (var key in echoes ? keys : [])
        {
            window.Write(key);
        }

        if (watchesKeys)
        {
            state.Board.Get<TypedKeys>().NoteRead();
        }
    }

    private void ReadKey()
    {
        var key = keyboard.ReadKey(Host);
        state.WriteLow(cpu.D[1], key, 8);
        byte[] enter = echoesLineFeed ? [(byte)'\r', (byte)'\n'] : [(byte)'\r'];
        Echo(key is (byte)'\r' or (byte)'\n' ? enter : [key]);
    }

    private void ReadNumber()
    {
        D1 = keyboard.ReadNumber(Host);
        Echo(Numerals.Decimal((int)D1).Select(digit => (byte)digit));
        window.EndLine();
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
        Echo(line);
        window.EndLine();
    }
}
