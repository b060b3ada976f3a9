using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>A constant, which may have <c>#</c>, <c>$</c> or nothing before it.</summary>
internal class ImmediateOperand : ValueOperand
{
    public ImmediateOperand(string name, int width, long minimum, long maximum, string summary)
        : base(name, width, minimum, maximum, summary) => WrapsAt = 32;

    /// <summary>Whether no register could be meant where it stands, so that a symbol there may be spelled like one.</summary>
    public bool IsNeverRegister { get; init; }

    public static ImmediateOperand Of(string name, int width, string summary) => new(name, width, 0, (1L << width) - 1, summary);

    public static void SkipPrefix(Scanner scanner)
    {
        if (scanner.Current is '#' or '$')
        {
            scanner.Position++;
            scanner.SkipBlanks();
        }
    }

    public override object? Read(Scanner scanner)
    {
        // A register where none is allowed is a mistake of syntax, and not a symbol that nothing defines.
        if (!IsNeverRegister && StartsWithRegister(scanner))
        {
            return null;
        }

        SkipPrefix(scanner);
        return base.Read(scanner);
    }

    public override string Format(long value, Disassembler disassembler) => "#" + base.Format(value, disassembler);

    private static bool StartsWithRegister(Scanner scanner)
    {
        var length = scanner.NameLength();
        return length is 2 or 3 && scanner.Text.Substring(scanner.Position, length).ToLowerInvariant()
            is "sp" or "lr" or "pc" or ['r', >= '0' and <= '9'] or ['r', '1', >= '0' and <= '5'];
    }
}
