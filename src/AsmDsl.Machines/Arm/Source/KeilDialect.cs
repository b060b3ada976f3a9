using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The syntax of Keil's armasm, and of the simulator VisUAL, whose files have no <c>AREA</c>.</summary>
internal sealed class KeilDialect : Dialect
{
    private static readonly ValueOperand RegisterNumber = ValueOperand.Any("number", "the number of a register");

    private readonly ArmCpu cpu;
    private readonly ArmRegisterAliases aliases;

    public KeilDialect(ArmCpu cpu)
    {
        this.cpu = cpu;
        aliases = new ArmRegisterAliases(cpu);
        HasBareLabels = true;
        LoneLabelsNameDirectives = true;
        HereSymbol = '.';
        Operators =
        [
            .. OperatorSyntax.C,
            new(":MOD:", 10, ExprOperator.Remainder),
            new(":SHL:", 10, ExprOperator.ShiftLeft), new(":SHR:", 10, ExprOperator.ShiftRight),
            new(":AND:", 9, ExprOperator.And), new(":OR:", 9, ExprOperator.Or), new(":EOR:", 9, ExprOperator.Xor),
        ];
        Style = new SourceStyle
        {
            Section = StartArea,
            Cells = "DCB {values}",
            Units = "DCDU {values}",
            CellsPerLine = 8,
            Reserve = "SPACE {count}",
        };
        AddTextDirective("RN", NameRegister);
        AddTextDirective("GET", Include);
        AddTextDirective("INCLUDE", Include);
        AddTextDirective("MACRO", KeilMacro.Define);
        AddTextDirective("THUMB", ArmGnuDialect.RefuseThumb);
        AddTextDirective("CODE16", ArmGnuDialect.RefuseThumb);
    }

    /// <summary>A percent sign is the old name of <c>SPACE</c>.</summary>
    public override bool IsMnemonicPart(char c, bool isFirst) => (isFirst && c == '%') || base.IsMnemonicPart(c, isFirst);

    /// <summary>Besides C's numbers there are <c>&amp;FF</c>, and <c>2_101</c> in any base from 2 to 9.</summary>
    public override Expr? ReadConstant(Scanner scanner) => scanner.Current switch
    {
        '&' => Literals.ReadDigits(scanner, 1, 16),
        >= '2' and <= '9' when scanner.Peek(1) == '_' => Literals.ReadDigits(scanner, 2, scanner.Current - '0'),
        '"' => Literals.ReadCharacter(scanner, '"'),
        _ => base.ReadConstant(scanner),
    };

    /// <summary>In a string <c>$$</c> is one dollar sign, and <c>""</c> one quote.</summary>
    public override byte[]? ReadString(Scanner scanner)
    {
        if (base.ReadString(scanner) is not { } first)
        {
            return null;
        }

        var bytes = new List<byte>(first);
        while (base.ReadString(scanner) is { } next)
        {
            bytes.AddRange([(byte)'"', .. next]);
        }

        var single = new List<byte>();
        for (var i = 0; i < bytes.Count; i++)
        {
            single.Add(bytes[i]);
            var isDoubled = bytes[i] == '$' && i + 1 < bytes.Count && bytes[i + 1] == '$';
            i += isDoubled ? 1 : 0;
        }

        return [.. single];
    }

    /// <summary>
    /// To armasm a word that stands alone in the first column is a label, even one such as <c>add</c> or <c>end</c>.
    /// In older files a star there starts a comment.
    /// </summary>
    public override bool ReadSpecialStatement(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        var inFirstColumn = start == 0 || scanner.Text[start - 1] is '\n' or '\r';
        if (inFirstColumn && scanner.Current == '*')
        {
            scanner.Position = scanner.Source.EndOfLine(start);
            parser.Layout.Module.Comments.Add(scanner.SpanFrom(start + 1));
            return true;
        }

        if (!inFirstColumn || !KeilAreas.HasAny(parser.Layout))
        {
            return false;
        }

        var word = scanner.ReadMnemonic();
        if (scanner.AtEnd && parser.IsMnemonic(word))
        {
            parser.Layout.DefineLabel(word.Text, word);
            return true;
        }

        scanner.Position = start;
        return false;
    }

    /// <summary>The table has GNU's directives for the builder's sake. In text they show that the file is for another id.</summary>
    public override bool ReadAfterLabels(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        var word = scanner.Current == '.' ? scanner.ReadMnemonic() : default;
        if (word.Length == 0 || parser.Layout.Machine.Instructions.Find(word.Text) is not [{ Kind: FormKind.Directive }, ..])
        {
            scanner.Position = start;
            return false;
        }

        parser.Diagnostics.Report(Rules.UnknownInstruction, word,
            $"'{word.Text}' is a directive of GNU as, which the machines arm and arm-armsim read");
        scanner.ReadRest();
        parser.DefineLabel();
        parser.Layout.AddUnknown(word);
        return true;
    }

    public override string? AdviseOnUnknown(string mnemonic) => mnemonic.ToUpperInvariant() switch
    {
        "IF" or "ELSE" or "ENDIF" or "WHILE" or "WEND" or "GBLA" or "GBLL" or "GBLS" or "SETA" or "SETL" or "SETS" =>
            "the variables and conditional assembly of armasm are not supported",
        "MEND" => "no MACRO comes before it",
        "MAP" or "FIELD" => "the storage maps of armasm are not supported; give each offset a name with EQU",
        _ => ArmRefusals.Advise(mnemonic),
    };

    public override void StartFirstSection(Layout layout) => layout.UseSection(KeilAreas.Code, SectionKind.Code);

    /// <summary>armasm pads after a string by itself.</summary>
    public override void BeforeInstruction(Layout layout, in Statement statement) => layout.Align(4, movesLabels: true);

    public override void FinishModule(Layout layout)
    {
        ArmPool.EmitAll(layout);
        KeilAreas.DefineNames(layout);
    }

    private static void Include(SourceParser parser, SourceSpan word)
    {
        var name = parser.Scanner.ReadRest();
        parser.Include(name.Text.Trim('"'), name.Length > 0 ? name : word);
    }

    private static IEnumerable<string> StartArea(Segment segment, long alignment)
    {
        var attributes = segment.Kind switch
        {
            SectionKind.Code => "CODE",
            SectionKind.ReadOnlyData => "DATA, READONLY",
            SectionKind.Data => "DATA",
            _ => "DATA, NOINIT",
        };
        yield return $"AREA |{segment.Name}|, {attributes}";
        if (alignment > 4)
        {
            yield return $"ALIGN {Numerals.Decimal(alignment)}";
        }
    }

    /// <summary>Reads <c>name RN r4</c> or <c>name RN 4</c>.</summary>
    private void NameRegister(SourceParser parser, SourceSpan word)
    {
        parser.Scanner.SkipAllBlanks();
        if (parser.TakeLabel() is not { } name)
        {
            parser.Scanner.Reject(word.Start, "RN needs a name before it, as in: total RN r4");
            parser.Fail(null);
        }
        else if (!char.IsDigit(parser.Scanner.Current))
        {
            aliases.Add(parser, name.Span);
        }
        else if (parser.Require(RegisterNumber) is { } value && parser.Layout.Constant(value, 0, 15, "register") is { } number)
        {
            aliases.Add(parser, name.Span, new RegisterExpr(cpu.Integer, (int)number));
        }
    }
}
