using System.Globalization;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The console and the disk.</summary>
internal static class FickellDevices
{
    public const int Disk = 2;
    private const int IntegerColumns = 8;
    private const int LongestInteger = 40;
    private const int CharactersPerWord = FickellTransfer.CharactersPerWord;

    /// <summary>Characters in a word, from its high byte, with blanks after them.</summary>
    public static ulong Pack(IEnumerable<byte> characters) => characters
        .Concat(Enumerable.Repeat((byte)' ', CharactersPerWord))
        .Take(CharactersPerWord)
        .Aggregate(0UL, (word, next) => (word << 8) | next);

    public static void Write(IMachineState machine, FickellTransfer transfer)
    {
        var bytes = transfer.IsInteger ? FormatInteger(machine, transfer) : Unpack(machine, transfer);
        if (transfer.IsDisk)
        {
            FilesOf(machine).Write(machine.Host, Disk, bytes);
        }
        else
        {
            FickellEnvironment.Of(machine).WriteToConsole(machine, bytes);
        }
    }

    public static void Read(IMachineState machine, FickellTransfer transfer)
    {
        if (!transfer.IsDisk)
        {
            machine.Host.Prompt(transfer.IsInteger ? "Enter a number: " : string.Empty);
        }

        if (transfer.IsInteger)
        {
            ReadInteger(machine, transfer);
        }
        else
        {
            ReadCharacters(machine, transfer);
        }
    }

    private static byte[] FormatInteger(IMachineState machine, FickellTransfer transfer)
    {
        var number = (int)machine.Load(MemoryOf(machine), transfer.Address);
        return Encoding.ASCII.GetBytes(Numerals.Decimal(number).PadLeft(IntegerColumns));
    }

    private static byte[] Unpack(IMachineState machine, FickellTransfer transfer)
    {
        var bytes = new byte[transfer.Length];
        for (var i = 0; i < bytes.Length; i++)
        {
            var word = machine.Load(MemoryOf(machine), transfer.Address + (ulong)(i / CharactersPerWord));
            bytes[i] = (byte)(word >> (24 - (8 * (i % CharactersPerWord))));
        }

        return bytes;
    }

    private static void ReadInteger(IMachineState machine, FickellTransfer transfer)
    {
        var token = transfer.IsDisk ? ReadTokenFromDisk(machine) : machine.Host.ReadToken("a number");
        if (!int.TryParse(token, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number))
        {
            throw new MachineFault(FaultKind.InvalidInput, $"the program asked for a 32-bit integer, but the input has '{token}'");
        }

        machine.Store(MemoryOf(machine), transfer.Address, (uint)number);
    }

    private static void ReadCharacters(IMachineState machine, FickellTransfer transfer)
    {
        var bytes = new byte[transfer.Length];
        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i] = transfer.IsDisk ? ReadFromDisk(machine) : machine.Host.ReadRequired();
        }

        for (var i = 0; i < transfer.Words; i++)
        {
            machine.Store(MemoryOf(machine), transfer.Address + (ulong)i, Pack(bytes.Skip(i * CharactersPerWord)));
        }
    }

    private static string ReadTokenFromDisk(IMachineState machine)
    {
        int next;
        do
        {
            next = ReadFromDisk(machine);
        }
        while (HostText.IsSpace(next));

        // The file may end after the token, though not before it.
        var token = new StringBuilder();
        while (next >= 0 && !HostText.IsSpace(next) && token.Length < LongestInteger)
        {
            token.Append((char)next);
            next = FilesOf(machine).Read(machine.Host, Disk);
        }

        return token.ToString();
    }

    private static MemorySpace MemoryOf(IMachineState machine) => machine.Image.Machine.DataSpace;

    private static byte ReadFromDisk(IMachineState machine) => FilesOf(machine).Read(machine.Host, Disk) is >= 0 and var value
        ? (byte)value
        : throw new MachineFault(FaultKind.EndOfInput, "the program reads from the disk, but the file has run out");

    private static DeviceFiles FilesOf(IMachineState machine) => FickellEnvironment.Of(machine).Files;
}
