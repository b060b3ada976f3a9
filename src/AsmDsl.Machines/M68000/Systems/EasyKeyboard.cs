using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>Input as keys typed at EASy68K's window. The end of a line, LF or CR LF, is the Enter key.</summary>
internal sealed class EasyKeyboard : IKeyboard
{
    private const byte Enter = 13;
    private const byte Backspace = 8;
    private const int LongestLine = 79;

    public byte ReadKey(IHost host)
    {
        var key = host.ReadRequired();
        if (key == '\r' && host.Peek() == '\n')
        {
            host.Read();
        }

        return key == '\n' ? Enter : key;
    }

    // Once the line is full, any key does for Enter.
    public List<byte> ReadLine(IHost host)
    {
        var line = new List<byte>();
        for (var key = ReadKey(host); key != Enter && line.Count < LongestLine; key = host.Peek() < 0 ? Enter : ReadKey(host))
        {
            if (key != Backspace)
            {
                line.Add(key);
            }
            else if (line.Count > 0)
            {
                line.RemoveAt(line.Count - 1);
            }
        }

        return line;
    }

    /// <summary>Reads a line as C's atoi would: the number is the digits that it starts with, and zero if there are none.</summary>
    public ulong ReadNumber(IHost host)
    {
        var text = ReadLine(host).SkipWhile(key => HostText.IsSpace(key)).ToList();
        var signLength = text is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        var digits = text.Skip(signLength).TakeWhile(key => key is >= (byte)'0' and <= (byte)'9');
        var magnitude = digits.Aggregate(0U, (value, digit) => (value * 10) + digit - '0');
        return text is [(byte)'-', ..] ? 0 - magnitude : magnitude;
    }
}
