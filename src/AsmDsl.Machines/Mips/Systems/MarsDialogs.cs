using System.Globalization;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>MARS's dialogs, on the console. A message is a line of output, an answer is a line of input, and its end is Cancel.</summary>
internal readonly struct MarsDialogs(IMachineState machine, MipsCpu cpu)
{
    private const int Yes = 0, No = 1, Cancel = 2;
    private const int Valid = 0, NoNumber = -1, Cancelled = -2, Empty = -3, Cut = -4;

    private readonly MipsSystemCalls shared = new(machine, cpu);
    private readonly MarsSystemCalls mars = new(machine, cpu);

    public void Run(int number)
    {
        WriteString(machine[cpu.A0]);
        WriteValue(number);
        machine.Host.Write((byte)'\n');
        switch (number)
        {
            case 50: shared.Set(cpu.A0, Confirm(mars.TryReadLine())); break;
            case 51: shared.Set(cpu.A0, AskNumber(ParseInteger)); break;
            case 52: shared.Set(cpu.F[0], AskNumber(line => MarsSystemCalls.ParseReal(FloatFormat.Single, line))); break;
            case 53: shared.SetDouble(AskNumber(line => MarsSystemCalls.ParseReal(FloatFormat.Double, line))); break;
            case 54: shared.Set(cpu.A1, AskText((uint)machine[cpu.A1], (int)machine[cpu.A2])); break;
        }
    }

    private static int Confirm(string? line) => line?.Trim().ToUpperInvariant() switch
    {
        "Y" or "YES" or "0" => Yes,
        "N" or "NO" or "1" => No,
        _ => Cancel,
    };

    private static long? ParseInteger(string line) =>
        int.TryParse(line, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static int StatusOf(string? line, int otherwise) => line switch { null => Cancelled, "" => Empty, _ => otherwise };

    private void WriteString(ulong address)
    {
        if (cpu.IsMars)
        {
            mars.WriteString((uint)address);
        }
        else
        {
            machine.WriteString(cpu.Memory, address);
        }
    }

    private void WriteValue(int number)
    {
        switch (number)
        {
            case 56: machine.Host.Write(Numerals.Decimal((int)machine[cpu.A1])); break;
            case 57: mars.WriteSingle(); break;
            case 58: mars.WriteDouble(); break;
            case 59: WriteString(machine[cpu.A1]); break;
        }
    }

    private long AskNumber(Func<string, long?> parse)
    {
        var line = mars.TryReadLine();
        var value = line is { Length: > 0 } ? parse(line) : null;
        shared.Set(cpu.A1, StatusOf(line, value is null ? NoNumber : Valid));
        return value ?? 0;
    }

    private int AskText(uint address, int size)
    {
        var line = mars.TryReadLine();
        if (line is { Length: > 0 })
        {
            mars.StoreLine(line, address, size);
        }

        return StatusOf(line, line?.Length >= size ? Cut : Valid);
    }
}
