using System.Globalization;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>What an RDV or WDV asks for.</summary>
internal sealed record FickellTransfer(bool IsDisk, bool IsInteger, int Length, ulong Address)
{
    public const int CharactersPerWord = 4;

    public int Words => IsInteger ? 1 : (Length + CharactersPerWord - 1) / CharactersPerWord;
}

/// <summary>The console and the disk.</summary>
internal static class FickellDevices
{
    public const int Disk = 2;
    private const int Columns = 8, LongestInteger = 40;

    /// <summary>Characters in a word, from its high byte, with blanks after them.</summary>
    public static ulong Pack(IEnumerable<byte> characters) =>
        characters.Concat(Enumerable.Repeat((byte)' ', FickellTransfer.CharactersPerWord))
            .Take(FickellTransfer.CharactersPerWord).Aggregate(0UL, (word, next) => (word << 8) | next);

    public static void Write(IMachineState machine, FickellTransfer transfer)
    {
        var space = machine.Image.Machine.DataSpace;
        byte[] bytes = transfer.IsInteger
            ? Encoding.ASCII.GetBytes(Numerals.Decimal((int)machine.Load(space, transfer.Address)).PadLeft(Columns))
            : [.. Enumerable.Range(0, transfer.Length).Select(i => (byte)(machine.Load(space, transfer.Address + (ulong)(i / 4)) >> (24 - (8 * (i % 4)))))];
        if (transfer.IsDisk)
        {
            FilesOf(machine).Write(machine.Host, Disk, bytes);
        }
        else
        {
            Array.ForEach(bytes, machine.Host.Write);
        }
    }

    public static void Read(IMachineState machine, FickellTransfer transfer)
    {
        var (space, host) = (machine.Image.Machine.DataSpace, machine.Host);
        if (!transfer.IsDisk)
        {
            host.Prompt(transfer.IsInteger ? "Enter a number: " : string.Empty);
        }

        if (transfer.IsInteger)
        {
            var word = transfer.IsDisk ? ReadWordFromDisk(machine) : host.ReadToken("a number");
            machine.Store(space, transfer.Address, int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
                ? (uint)number
                : throw new MachineFault(FaultKind.InvalidInput, $"the program asked for a 32-bit integer, but the input has '{word}'"));
            return;
        }

        byte[] bytes = [.. Enumerable.Range(0, transfer.Length).Select(_ => transfer.IsDisk ? ReadFromDisk(machine) : host.ReadRequired())];
        for (var i = 0; i < transfer.Words; i++)
        {
            machine.Store(space, transfer.Address + (ulong)i, Pack(bytes.Skip(i * FickellTransfer.CharactersPerWord)));
        }
    }

    private static string ReadWordFromDisk(IMachineState machine)
    {
        int next;
        while (HostText.IsSpace(next = ReadFromDisk(machine)))
        {
        }

        var word = new StringBuilder();
        for (; next >= 0 && !HostText.IsSpace(next) && word.Length < LongestInteger; next = FilesOf(machine).Read(machine.Host, Disk))
        {
            word.Append((char)next);
        }

        return word.ToString();
    }

    private static byte ReadFromDisk(IMachineState machine) => FilesOf(machine).Read(machine.Host, Disk) is >= 0 and var value
        ? (byte)value
        : throw new MachineFault(FaultKind.EndOfInput, "the program reads from the disk, but the file has run out");

    private static DeviceFiles FilesOf(IMachineState machine) => ((FickellEnvironment)machine.Environment).Files;
}
