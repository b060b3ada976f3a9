using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Disassembling;
using AsmDsl.Linking;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Ram;

/// <summary>The model has no file syntax, so this reads what the simulators in use do. A label may be a number.</summary>
internal sealed class RamDialect : Dialect
{
    public RamDialect()
    {
        LineComments = [";", "#", "//", "--"];
        HasBlockComments = true;
        SymbolComparer = StringComparer.OrdinalIgnoreCase;
        Operators = [];
        Style = new SourceStyle { Cells = RamTape.Directive + " {values}" };
    }

    public override bool IsNameStart(char c) => c is (>= '0' and <= '9') or '?' or '@' || base.IsNameStart(c);

    public override bool IsNamePart(char c) => c == '-' || IsNameStart(c);

    public override bool IsMnemonicPart(char c, bool isFirst) => c == '.' || c == (isFirst ? '<' : '>') || IsNameStart(c);

    public override string? AdviseOnUndefined(string name) =>
        name.All(char.IsDigit) ? "a number that is no label counts commands from 1, and there is no such command" : null;

    public override Expr? ReadConstant(Scanner scanner)
    {
        if (scanner.Current is not ('\'' or '"'))
        {
            return ReadSuffixed(scanner) ?? base.ReadConstant(scanner);
        }

        // One character in single quotes is its code.
        var isCharacter = scanner.Current == '\'' && (scanner.Peek(1) == '\\' || scanner.Peek(2) == '\'');
        if (isCharacter)
        {
            return base.ReadConstant(scanner);
        }

        return Literals.ReadQuoted(scanner, scanner.Current, hasEscapes: false) is { } text ? Expr.Of(RamText.Encode(text)) : null;
    }

    /// <summary>Makes each number that is jumped to, but is no label, the label of that command, counting from 1.</summary>
    public override void FinishModule(Layout layout)
    {
        if (layout.Symbols.All.Any(IsCommandNumber))
        {
            DefineCommandNumbers(layout);
        }
    }

    private static bool IsCommandNumber(Symbol symbol) => symbol.Value is null && symbol.Name.All(char.IsDigit);

    private static void DefineCommandNumbers(Layout layout)
    {
        var commands = layout.Module.Placements.Where(placement => placement.Kind != ContentKind.Data).ToList();
        foreach (var symbol in layout.Symbols.All.Where(IsCommandNumber).ToList())
        {
            if (int.TryParse(symbol.Name, out var number) && number >= 1 && number <= commands.Count)
            {
                var command = commands[number - 1];
                layout.Symbols.Define(symbol.Name, new PlaceExpr(command.Section, command.Offset), command.Span);
            }
        }
    }

    /// <summary>Reads a number such as <c>0FFh</c>, <c>17q</c> or <c>101b</c>, or returns null, having moved nowhere.</summary>
    private static Expr? ReadSuffixed(Scanner scanner)
    {
        var length = 0;
        while (Literals.DigitValue(scanner.Peek(length)) < 36 || scanner.Peek(length) == '_')
        {
            length++;
        }

        if (length < 2 || length > Limits.NumberDigits || RadixOf(scanner.Peek(length - 1)) is not { } radix)
        {
            return null;
        }

        var word = scanner.Text.Substring(scanner.Position, length);
        var digits = word.Take(length - 1).Select(Literals.DigitValue).ToList();
        if (digits.Exists(digit => digit >= radix) || (digits[0] > 9 && IsLabel(word, scanner)))
        {
            return null;
        }

        scanner.Position += length;
        return Expr.Of(digits.Aggregate(BigInteger.Zero, (value, digit) => (value * radix) + digit));
    }

    // A name such as "each" is a hex number too.
    private static bool IsLabel(string word, Scanner scanner) => scanner.Text.IndexOf(word + ":", StringComparison.OrdinalIgnoreCase) >= 0;

    private static int? RadixOf(char suffix) => char.ToUpperInvariant(suffix) switch
    {
        'H' => 16,
        'D' => 10,
        'O' or 'Q' => 8,
        'B' => 2,
        _ => null,
    };
}
