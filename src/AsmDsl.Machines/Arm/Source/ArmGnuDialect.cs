using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Cpp;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>ARM assembly as GNU as reads it, in its divided syntax and its unified one alike.</summary>
internal sealed class ArmGnuDialect : GnuDialect
{
    private const string OffsetTable = "_GLOBAL_OFFSET_TABLE_";

    private static readonly ExprFunction[] Halves = [ArmHalves.Lower, ArmHalves.Upper];

    // These ask for a kind of relocation, and make no difference to a static program.
    private static readonly string[] IdleSuffixes = ["(plt)", "(target1)"];

    private readonly ArmRegisterAliases aliases;

    /// <param name="cpu">The registers that <c>.req</c> may name.</param>
    /// <param name="semicolonIsComment">Whether a semicolon starts a comment, as in ARMSim#, and not another statement.</param>
    public ArmGnuDialect(ArmCpu cpu, bool semicolonIsComment)
    {
        aliases = new ArmRegisterAliases(cpu);
        LineComments = semicolonIsComment ? ["@", "//", ";"] : ["@", "//"];
        StatementSeparator = semicolonIsComment ? null : ';';
        LabelsMayRepeatInPlace = true;
        Style = Style with { Units = ".word {values}" };
        AddTextDirective(".unreq", (parser, _) => ArmRegisterAliases.Remove(parser));
        AddTextDirective(".req", (parser, word) => Refuse(parser, word, ".req needs a name before it, as in: total .req r4"));
        AddTextDirective(".code", ReadCodeWidth);
        foreach (var directive in new[] { ".thumb", ".thumb_func", ".force_thumb", ".thumb_set" })
        {
            AddTextDirective(directive, RefuseThumb);
        }
    }

    /// <summary>GNU as takes a percent sign before any register.</summary>
    public static void AddPrefixedNames(RegisterClass registers)
    {
        foreach (var (name, number) in registers.Names)
        {
            registers.AddUnlisted("%" + name, number);
        }
    }

    /// <summary>Reports Thumb code once, and ends the source there, since nothing after it would be read rightly.</summary>
    public static void RefuseThumb(SourceParser parser, SourceSpan word)
    {
        parser.Diagnostics.Report(Rules.UnknownInstruction, word,
            "Thumb code is not supported, only 32-bit ARM instructions; remove this line, or give gcc the option -marm");
        parser.Scanner.ReadRest();
        parser.Layout.Module.MarkCutShort();
        parser.Layout.HasEnded = true;
    }

    /// <summary>A half such as <c>:lower16:</c> applies to the whole expression after it.</summary>
    public override Expr? ReadExpression(Scanner scanner)
    {
        var half = scanner.Current == ':' ? Array.Find(Halves, function => TryText(scanner, function.Name)) : null;
        var value = base.ReadExpression(scanner);
        if (value is NameExpr && scanner.Current == '(')
        {
            _ = Array.Exists(IdleSuffixes, suffix => TryText(scanner, suffix));
        }

        return half is null || value is null ? value : UnaryExpr.Of(half, value);
    }

    public override Expr? ReadConstant(Scanner scanner) => scanner.Current switch
    {
        // gcc's position-independent code finds data by its distance from the offset table. That is at zero here.
        '_' when scanner.NameLength() == OffsetTable.Length && TryText(scanner, OffsetTable) => NumberExpr.Zero,
        '\'' when scanner.Peek(1) == '\\' && scanner.Peek(2) is >= ' ' and <= '~' => ReadEscapedCharacter(scanner),
        _ => base.ReadConstant(scanner),
    };

    public override byte[]? ReadString(Scanner scanner) => ReadAdjacentStrings(scanner);

    public override SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation) =>
        CPreprocessor.IsNeededBy(source)
            ? CPreprocessor.Run(source, (name, from) => includes?.Resolve(name, from), diagnostics, cancellation)
            : source;

    /// <summary>Reads <c>name .req register</c>.</summary>
    public override bool ReadAfterLabels(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        scanner.Position += scanner.NameLength();
        var name = scanner.SpanFrom(start);
        scanner.SkipAllBlanks();
        if (scanner.Current == '.' && name.Length > 0 && scanner.TryLiteral(".req"))
        {
            aliases.Add(parser, name);
            return true;
        }

        scanner.Position = start;
        return false;
    }

    public override string? AdviseOnUnknown(string mnemonic) => mnemonic.ToUpperInvariant() is "AREA" or "DCD" or "DCB" or "ENTRY"
        ? "it belongs to Keil's armasm and to VisUAL, which the machine arm-keil reads"
        : ArmRefusals.Advise(mnemonic);

    public override void FinishModule(Layout layout)
    {
        base.FinishModule(layout);
        ArmPool.EmitAll(layout);
    }

    /// <summary>In a character GNU as knows fewer escapes than in a string, and the closing quote may be left out.</summary>
    private static NumberExpr ReadEscapedCharacter(Scanner scanner)
    {
        var start = scanner.Position;
        var letter = scanner.Peek(2);
        scanner.Position += scanner.Peek(3) == '\'' ? 4 : 3;
        var escape = "bfnrt".IndexOf(letter);
        if (escape < 0 && char.IsLetterOrDigit(letter))
        {
            scanner.Warn(start, $"GNU as reads this as the character {letter}, which is {(int)letter}; write the code as a plain number");
        }

        return new NumberExpr(escape < 0 ? letter : "\b\f\n\r\t"[escape]);
    }

    private static bool TryText(Scanner scanner, string text)
    {
        var isThere = string.Compare(scanner.Text, scanner.Position, text, 0, text.Length, StringComparison.OrdinalIgnoreCase) == 0;
        scanner.Position += isThere ? text.Length : 0;
        return isThere;
    }

    private static void Refuse(SourceParser parser, SourceSpan word, string message)
    {
        parser.Diagnostics.Report(Rules.Syntax, word, message);
        parser.Scanner.ReadRest();
    }

    private static void ReadCodeWidth(SourceParser parser, SourceSpan word)
    {
        switch (parser.Scanner.ReadRest().Text)
        {
            case "32":
                break;
            case "16":
                RefuseThumb(parser, word);
                break;
            default:
                Refuse(parser, word, ".code takes 32, for ARM instructions");
                break;
        }
    }
}
