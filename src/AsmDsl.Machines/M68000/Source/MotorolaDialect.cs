using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Motorola's syntax as EASy68K reads it: labels in the first column, no letter case, and a blank may start a comment.</summary>
internal class MotorolaDialect : Dialect
{
    protected const string CharacterLimit = "a character constant holds one to four characters";

    private static readonly HashSet<string> Statements = new(StringComparer.OrdinalIgnoreCase)
    {
        "RTS", "RTE", "RTR", "NOP", "TRAPV", "SIMHALT", "EVEN", "ENDM", "MEXIT", "ENDC", "ENDI", "ENDW", "ENDF",
    };

    public MotorolaDialect(M68000Cpu cpu)
    {
        WholeLineComments = "*";
        HasBareLabels = true;
        HasNumericLabels = true;
        BlanksEndOperands = true;
        BlanksMayPrecede = ",)";
        BracketsMayHoldBlanks = true;
        StringsHaveEscapes = false;
        AssignmentDirective = "SET";
        SymbolComparer = StringComparer.OrdinalIgnoreCase;
        AllowsRepeatedDefinitions = true;
        Operators = MotorolaOperators.Exact;
        HereSymbol = '*';

        // A name from REG may be local.
        RegisterPrefixes = ".";
        Style = new SourceStyle
        {
            Origin = "ORG {address}",
            Cells = "DC.B {values}",
            Units = "DC.W {values}",
            CellsPerLine = 8,
            Reserve = "DS.B {count}",
            End = "END {entry}",
        };

        var list = new RegisterListOperand(cpu);
        AddTextDirective("REG", (parser, mnemonic) => NameRegisters(parser, mnemonic, list));
        AddTextDirective("INCLUDE", Include);
        AddTextDirective("INCBIN", IncludeBytes);
        MotorolaMacros.Register(AddTextDirective);
        StructuredControl.Register(AddTextDirective);
    }

    /// <summary>Takes the label of a directive that names something, or reports that there is none.</summary>
    public static Argument? RequireLabel(SourceParser parser, SourceSpan mnemonic)
    {
        var label = parser.TakeLabel();
        if (label is null)
        {
            parser.Diagnostics.Report(Rules.Syntax, mnemonic, $"{mnemonic.Text} needs a name before it, in the first column");
        }

        return label;
    }

    public static bool IsRegister(string name) => name is ['D' or 'd' or 'A' or 'a', >= '0' and <= '7'] or ['S' or 's', 'P' or 'p'];

    /// <summary>Reads an expression where no register can stand, so that SP is a symbol like any other.</summary>
    public static Expr? ReadValue(Scanner scanner)
    {
        scanner.ReadsReservedNames = true;
        var value = ExpressionReader.Read(scanner);
        scanner.ReadsReservedNames = false;
        return MotorolaOperators.WrapUnary(value);
    }

    /// <summary>Passes any size that follows a value, and gives the value back.</summary>
    public static Expr? PassSize(Scanner scanner, Expr? value)
    {
        if (value is not null && !scanner.TryLiteral(".L"))
        {
            scanner.TryLiteral(".W");
        }

        return value;
    }

    public override bool IsNameStart(char c) => c == '.' || base.IsNameStart(c);

    // A dot inside a name would swallow a size, as in TABLE.L.
    public override bool IsNamePart(char c) => c == '$' || (c != '.' && base.IsNamePart(c));

    public override bool IsScopedLabel(string name) => name[0] == '.';

    public override bool IsReservedName(string name) =>
        name.Length <= 3 && (IsRegister(name) || name.ToUpperInvariant() is "SR" or "CCR" or "USP");

    // A label may be spelled like a register. Where an operand could be either, it is the register.
    public override string? CheckLabel(string name) => null;

    public override string? AdviseOnUndefined(string name) =>
        IsReservedName(name) || name.Equals("PC", StringComparison.OrdinalIgnoreCase)
            ? "the register of that name cannot stand here"
            : null;

    public override Expr? ReadExpression(Scanner scanner)
    {
        var isImmediate = MotorolaWords.CharacterBefore(scanner.Text, scanner.Position) == '#';
        return isImmediate ? PassSize(scanner, ReadValue(scanner)) : MotorolaOperators.WrapUnary(base.ReadExpression(scanner));
    }

    public override bool AllowsBlanksAfter(char c) => c is ',' or '(';

    public override Expr? ReadConstant(Scanner scanner) => scanner.Current switch
    {
        '$' => Literals.ReadDigits(scanner, 1, 16),
        '%' => Literals.ReadDigits(scanner, 1, 2),
        '@' => Literals.ReadDigits(scanner, 1, 8),
        '\'' or '"' => ReadCharacters(scanner),
        _ => Literals.ReadCNumber(scanner, leadingZeroIsOctal: false) ?? ReadRegisterNamedSymbol(scanner),
    };

    /// <summary>Reads text in either kind of quotes, in which a doubled quote stands for one.</summary>
    public override byte[]? ReadString(Scanner scanner)
    {
        var start = scanner.Position;
        var quote = scanner.Current;
        var text = quote is '\'' or '"' ? Literals.ReadQuoted(scanner, quote)?.ToList() : null;
        while (text is not null && scanner.Current == quote)
        {
            if (Literals.ReadQuoted(scanner, quote) is not { } more)
            {
                scanner.Position = start;
                return null;
            }

            text.Add((byte)quote);
            text.AddRange(more);
        }

        return text?.ToArray();
    }

    public override string FormatHex(ulong value) => "$" + Numerals.Hex(value);

    /// <summary>Reads a word alone in the first column as a label even if it is a mnemonic, as END and REPEAT often are.</summary>
    public override bool ReadSpecialStatement(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var word = new SourceSpan(scanner.Source, scanner.Position, scanner.NameLength());
        var inFirstColumn = word.Start == 0 || scanner.Text[word.Start - 1] is '\n' or '\r';
        if (word.Length == 0 || !inFirstColumn)
        {
            return false;
        }

        scanner.Position = word.End;
        scanner.SkipAllBlanks();
        var isAlone = scanner.AtEnd || scanner.Current == '*';
        var isRead = isAlone ? TryDefineLoneLabel(parser, word) : MotorolaMacros.TryMisspeltHeader(parser, word);
        if (!isRead)
        {
            scanner.Position = word.Start;
        }

        return isRead;
    }

    public override void BeforeInstruction(Layout layout, in Statement statement) => layout.Align(2, movesLabels: true);

    public override void FinishModule(Layout layout)
    {
        layout.State<MotorolaMacros>().Finish(layout);
        layout.State<StructuredControl>().Finish(layout);
    }

    /// <summary>Whether a word is a whole statement if it is indented.</summary>
    protected static bool IsStatementAlone(string word) => Statements.Contains(word);

    /// <summary>Defines a word that stands alone in the first column, unless it is taken for a statement.</summary>
    protected virtual bool TryDefineLoneLabel(SourceParser parser, SourceSpan word)
    {
        // Such a word is far more often a slip of the indentation than a label.
        if (IsStatementAlone(word.Text))
        {
            return false;
        }

        parser.Layout.DefineLabel(word.Text, word);
        return true;
    }

    /// <summary>Deals with quoted text that is too long to be a number, and says whether its last four characters will do.</summary>
    protected virtual bool AcceptsLongCharacters(Scanner scanner, int start)
    {
        scanner.Reject(start, CharacterLimit);
        return false;
    }

    /// <summary>Reads a name such as SP where an operator or a bracket shows that it is part of an address, as in <c>SP+2</c>.</summary>
    private static NameExpr? ReadRegisterNamedSymbol(Scanner scanner)
    {
        const string Operators = "+*&!|^<>\\";
        var start = scanner.Position;
        var length = scanner.NameLength();
        if (length is not (2 or 3) || start == 0)
        {
            return null;
        }

        var next = scanner.Peek(length);
        var isInExpression = next == '(' || Operators.IndexOf(next) >= 0 || Operators.IndexOf(scanner.Text[start - 1]) >= 0;
        return isInExpression ? new NameExpr(scanner.ReadName()!, scanner.SpanFrom(start)) : null;
    }

    private static void NameRegisters(SourceParser parser, SourceSpan mnemonic, RegisterListOperand list)
    {
        var label = RequireLabel(parser, mnemonic);
        parser.Scanner.StartOperands();
        if (parser.Require(list) is { Number: { } registers } && label is { } name)
        {
            parser.RegisterAliases.Set(name.Name, new RegisterExpr(RegisterListOperand.Named, (int)registers));
            if (parser.Scanner.Dialect is EasyDialect)
            {
                parser.Layout.Symbols.OpenScope(name.Name);
            }
        }
    }

    private static void Include(SourceParser parser, SourceSpan mnemonic)
    {
        parser.Scanner.StartOperands();
        if (parser.Require(new FileNameOperand()) is { } name && RequireFile(parser, name) is { } file)
        {
            parser.Insert(file, name.Span);
        }
    }

    // EASy68K looks beside the main file, even for a name in a file that is itself included from another folder.
    private static SourceText? RequireFile(SourceParser parser, Argument written)
    {
        var name = Encoding.UTF8.GetString(written.Bytes).Replace('\\', '/');
        return parser.FindInclude(name, parser.Scanner.Source.Path)
            ?? parser.FindInclude(name, parser.Layout.Module.Source!.Path)
            ?? parser.RequireInclude(name, written.Span);
    }

    private static void IncludeBytes(SourceParser parser, SourceSpan mnemonic)
    {
        parser.DefineLabel();
        parser.Scanner.StartOperands();
        if (parser.Require(new FileNameOperand()) is not { } name || RequireFile(parser, name) is not { } file)
        {
            return;
        }

        if (file is { Bytes: null, Text.Length: > 0 })
        {
            parser.Diagnostics.Report(Rules.MissingInclude, name.Span,
                "INCBIN needs the file's bytes, but only its text was given, as it is at build time; "
                    + "assemble this program with Assembler.AssembleFiles");
        }
        else if (file.Bytes is { Length: > 0 } bytes)
        {
            var form = parser.Layout.Machine.Instructions.Find("DC.B")!.First(candidate => candidate.Operands is [StringOperand]);
            parser.Layout.Add(new Statement(form, [name with { Payload = bytes }], mnemonic));
        }
    }

    /// <summary>Reads up to four characters as a number. Three are padded on the right to make a long word.</summary>
    private NumberExpr? ReadCharacters(Scanner scanner)
    {
        var start = scanner.Position;
        var text = ReadString(scanner);
        if (text is { Length: > 0 } && (text.Length <= 4 || AcceptsLongCharacters(scanner, start)))
        {
            return new NumberExpr(text.Aggregate(0U, (value, next) => (value << 8) | next) << (text.Length == 3 ? 8 : 0));
        }

        if (text is [])
        {
            scanner.Reject(start, CharacterLimit);
        }

        scanner.Position = start;
        return null;
    }

    /// <summary>The name of a file, which needs quotes only if it has blanks.</summary>
    private sealed class FileNameOperand() : StringOperand("file", "the file to include")
    {
        public override string Expected => "the name of a file";

        public override object? Read(Scanner scanner)
        {
            if (scanner.Current is '\'' or '"')
            {
                return base.Read(scanner);
            }

            var word = MotorolaWords.Read(scanner, endsAtComma: false);
            return word.Length > 0 ? Encoding.UTF8.GetBytes(word.Text) : null;
        }
    }
}
