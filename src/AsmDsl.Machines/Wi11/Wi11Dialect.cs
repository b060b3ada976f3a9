using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Execution;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>Wi11 source: free-form fields, labels without colons, <c>#</c> for decimal and <c>x</c> for hex.</summary>
internal sealed class Wi11Dialect : Dialect
{
    private static readonly Dictionary<string, long> TrapVectors = new()
    {
        ["OUT"] = 0x21,
        ["PUTS"] = 0x22,
        ["IN"] = 0x23,
        ["HALT"] = 0x25,
        ["OUTN"] = 0x31,
        ["INN"] = 0x33,
        ["RND"] = 0x43,
    };

    private readonly bool namesTraps;

    public Wi11Dialect(bool namesTraps)
    {
        this.namesTraps = namesTraps;
        HasBareLabels = true;
        Style = new SourceStyle { Start = ".ORIG {address}", Cells = ".FILL {values}", Reserve = ".BLKW {count}", End = ".END {entry}" };
        ImportsImplicitly = false;
        AllowsForwardLengths = false;
        StringsHaveEscapes = false;
    }

    public static MachineSetting TrapNames { get; } =
        MachineSetting.Switch("traps", "1 to predefine OUT, PUTS, IN, HALT, OUTN, INN and RND as their trap vectors");

    /// <summary>Says why a name such as <c>x3G00</c> is not the number that it looks like, or returns null for any other name.</summary>
    public static string? DescribeBadHex(string name)
    {
        var strays = name.Skip(1).Where(c => Literals.DigitValue(c) >= 16).ToList();
        var looksLikeHex = name is ['x', _, ..] && strays.Count > 0 && name.Any(char.IsDigit);
        return looksLikeHex ? $"'{strays[0]}' is not a hex digit" : null;
    }

    public override string? AdviseOnUnknown(string mnemonic)
    {
        var upper = mnemonic.ToUpperInvariant();
        if (TrapVectors.TryGetValue(upper, out var vector))
        {
            return $"write TRAP x{Numerals.Hex((ulong)vector)}";
        }

        var isBranch = upper is ['B', 'R', ..] && upper.Skip(2).All(c => c is 'N' or 'Z' or 'P');
        return isBranch ? $"a branch names its codes in the order N, Z, P, so write BR{string.Concat("NZP".Where(upper.Contains))}" : null;
    }

    public override string? AdviseOnUndefined(string name) => TrapVectors.TryGetValue(name, out var vector)
        ? $"write x{Numerals.Hex((ulong)vector)}, or predefine the names of the traps with --set {TrapNames.Name}=1"
        : DescribeBadHex(name);

    public override bool IsReservedName(string name) => name is ['R' or 'r', >= '0' and <= '7'];

    public override string? CheckLabel(string name) => name is ['x', _, ..] && name.Skip(1).All(c => Literals.DigitValue(c) < 16)
        ? $"'{name}' is a hex number, so it cannot be a label"
        : base.CheckLabel(name);

    public override Expr? ReadConstant(Scanner scanner) => (scanner.Current, scanner.Peek(1)) switch
    {
        ('#', '-') => Literals.ReadDigits(scanner, 2, 10) is { } magnitude ? UnaryExpr.Of(ExprFunction.Negate, magnitude) : null,
        ('#', '+') => Literals.ReadDigits(scanner, 2, 10),
        ('#', _) => Literals.ReadDigits(scanner, 1, 10),
        ('x', _) => Literals.ReadDigits(scanner, 1, 16, mayBeName: true),
        _ => ReadTrapName(scanner) ?? base.ReadConstant(scanner),
    };

    /// <summary>Every character stands for itself, except that <c>\"</c> is a quote if another follows to close the string.</summary>
    public override byte[]? ReadString(Scanner scanner)
    {
        var text = Literals.ReadQuoted(scanner, '"');
        while (text is [.., (byte)'\\'] && !scanner.AtEnd)
        {
            scanner.Position--;
            text = Literals.ReadQuoted(scanner, '"') is { } rest ? [.. text.Take(text.Length - 1), (byte)'"', .. rest] : null;
        }

        return text;
    }

    public override void BeforeInstruction(Layout layout, in Statement statement)
    {
        if (statement.Form.Mnemonic == "BR")
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, statement.Span,
                "BR tests no condition code, so it never branches; write BRNZP to branch always, or NOP");
        }
    }

    public override void FinishModule(Layout layout)
    {
        foreach (var trap in namesTraps ? TrapVectors : [])
        {
            if (layout.Symbols.Find(trap.Key) is { Value: { } own } symbol && (own as NumberExpr)?.Value != trap.Value)
            {
                layout.Diagnostics.Report(Rules.MisleadingSource, symbol.Span,
                    $"with the setting {TrapNames.Name}, '{trap.Key}' always means x{Numerals.Hex((ulong)trap.Value)}; rename this symbol");
            }
        }
    }

    public override string FormatNumber(BigInteger value) => "#" + base.FormatNumber(value);

    public override string FormatHex(ulong value) => "x" + Numerals.Hex(value, 4);

    private NumberExpr? ReadTrapName(Scanner scanner)
    {
        if (!namesTraps || !TrapVectors.TryGetValue(scanner.Text.Substring(scanner.Position, scanner.NameLength()), out var vector))
        {
            return null;
        }

        scanner.ReadName();
        return new NumberExpr(vector);
    }
}
