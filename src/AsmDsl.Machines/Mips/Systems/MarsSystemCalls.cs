using System.Globalization;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// The system calls that MARS makes otherwise than SPIM. Its console takes a whole line for every read, and deals in characters:
/// each is one byte of Latin-1 in memory.
/// </summary>
internal readonly struct MarsSystemCalls(IMachineState machine, MipsCpu cpu)
{
    private const int LongestLine = 1 << 20, LongestQuote = 40;
    private const int Reads = 0, Writes = 1, Appends = 9;
    private const int LastConsoleFile = 2;

    private readonly MipsSystemCalls shared = new(machine, cpu);

    private IHost Host => machine.Host;

    private MipsProcess Process => (MipsProcess)machine.Environment;

    private int A0 => (int)machine[cpu.A0];

    private int A1 => (int)machine[cpu.A1];

    public void Run()
    {
        switch ((int)machine[cpu.V0])
        {
            case 2: WriteSingle(); break;
            case 3: WriteDouble(); break;
            case 4: WriteString((uint)A0); break;
            case 5: shared.Set(cpu.V0, ReadInteger()); break;
            case 6: shared.Set(cpu.F[0], ReadReal(FloatFormat.Single)); break;
            case 7: shared.SetDouble(ReadReal(FloatFormat.Double)); break;
            case 8: StoreLine(ReadLine("a line"), (uint)A0, A1); break;
            case 11: WriteCharacter(Host, (byte)A0); break;
            case 12: shared.Set(cpu.V0, ReadCharacter()); break;
            case 13: shared.Set(cpu.V0, Open(shared.FileName((uint)A0), A1)); break;
            case 16: Close(A0); break;
            default: shared.Run(); break;
        }
    }

    private static MachineFault Invalid(string wanted, string line)
    {
        var quoted = line.Length > LongestQuote ? line.Substring(0, LongestQuote) + "..." : line;
        return new(FaultKind.InvalidInput, $"the program asked for {wanted} on a line of its own, but the line is '{quoted}'");
    }

    public static long? ParseReal(FloatFormat format, string line) =>
        line.Length <= Limits.NumberDigits ? JavaReals.Parse(format, line.Trim()) : null;

    public static void WriteCharacter(IHost host, byte code)
    {
        if (code < 0x80)
        {
            host.Write(code);
        }
        else
        {
            host.Write(((char)code).ToString());
        }
    }

    public void WriteSingle() => Host.Write(JavaReals.Format(FloatFormat.Single, machine[cpu.F[12]]));

    public void WriteDouble() => Host.Write(JavaReals.Format(FloatFormat.Double, (machine[cpu.F[13]] << 32) | machine[cpu.F[12]]));

    public void WriteString(uint address)
    {
        for (; machine.Load(cpu.Memory, address) is not 0 and var code; address++)
        {
            WriteCharacter(Host, (byte)code);
        }
    }

    /// <summary>The next line, without its end, or null if the input has run out.</summary>
    public string? TryReadLine() =>
        Host.Peek() < 0 ? null : Encoding.UTF8.GetString(MipsSystemCalls.Line(Host, LongestLine).ToArray()).TrimEnd('\n', '\r');

    private string ReadLine(string wanted) =>
        TryReadLine() ?? throw new MachineFault(FaultKind.EndOfInput, $"the program asked for {wanted}, but the input has run out");

    private int ReadInteger()
    {
        const string Wanted = "a 32-bit integer";
        var line = ReadLine(Wanted);
        return int.TryParse(line, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value : throw Invalid(Wanted, line);
    }

    private long ReadReal(FloatFormat format)
    {
        const string Wanted = "a floating-point number";
        var line = ReadLine(Wanted);
        return ParseReal(format, line) ?? throw Invalid(Wanted, line);
    }

    private char ReadCharacter()
    {
        const string Wanted = "a character";
        var line = ReadLine(Wanted);
        return line.Length > 0 ? line[0] : throw Invalid(Wanted, line);
    }

    /// <summary>Stores as much of a line and its end as there is room for. The rest is lost.</summary>
    public void StoreLine(string line, uint address, int size)
    {
        if (size <= 0)
        {
            return;
        }

        foreach (var character in (line + "\n").Take(size - 1))
        {
            machine.Store(cpu.Memory, address++, (byte)character);
        }

        machine.Store(cpu.Memory, address, 0);
    }

    private int Open(string name, int flags)
    {
        if (flags is not (Reads or Writes or Appends) || Process.OpenNames.ContainsValue(name))
        {
            return -1;
        }

        var mode = flags switch { Reads => FileMode.Open, Writes => FileMode.Create, _ => FileMode.OpenOrCreate };
        var descriptor = Process.FilesOf(machine).Open(name, mode, OpenFlags.AccessOf(flags), appends: flags == Appends);
        if (descriptor >= 0)
        {
            Process.OpenNames[descriptor] = name;
        }

        return descriptor;
    }

    /// <summary>It gives no result, and the console stays open.</summary>
    private void Close(int descriptor)
    {
        if (descriptor > LastConsoleFile)
        {
            Process.FilesOf(machine).Close(descriptor);
            Process.OpenNames.Remove(descriptor);
        }
    }
}
