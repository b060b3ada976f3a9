using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>
/// Reads the statements of a style that are not a mnemonic and its operands: <c>n = 5</c>, <c>*200</c>, a name for a register, and a
/// bare value. A reader that returns false has moved nowhere.
/// </summary>
internal sealed class OddStatements(StyleRules rules, DirectiveTable table, InstructionSet set, RegisterClass[] registers)
{
    // The longest first, so that == is not read as =.
    private readonly StyleDirective[] symbols = [.. table.All.Where(each => each.IsSymbol).OrderByDescending(each => each.Name.Length)];
    private readonly StyleDirective[] equates =
        [.. table.All.Where(each => each.Action.Kind == ActionKind.Equate).OrderByDescending(each => each.Name.Length)];

    public bool TryRead(SourceParser parser)
    {
        ReadExportMark(parser);
        return TryEquateOfName(parser) || TryNameForRegister(parser) || TrySymbol(parser) || TryBareValues(parser);
    }

    /// <summary>A second colon exports a label.</summary>
    private static void ReadExportMark(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var isDoubled = scanner is { Current: ':', Position: > 0 } && scanner.Peek(-1) == ':';
        if (isDoubled && parser.TakeLabel() is { } label)
        {
            scanner.Position++;
            parser.Layout.Symbols.Declare(label.Name, Visibility.Exported, label.Span);
            parser.SetLabel(label);
        }
    }

    /// <summary>Takes whichever of some directives comes next.</summary>
    private static SourceSpan? TakeOneOf(StyleDirective[] directives, Scanner scanner, out string name)
    {
        var before = scanner.Position;
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        foreach (var directive in directives)
        {
            name = directive.Name;
            var isThere = directive.IsSymbol
                ? scanner.TryLiteral(name)
                : Scanner.FoldCase(scanner.Current) == Scanner.FoldCase(name[0]) && IsWord(scanner.ReadMnemonic(), name);
            if (isThere)
            {
                return scanner.SpanFrom(start);
            }

            scanner.Position = start;
        }

        scanner.Position = before;
        name = string.Empty;
        return null;
    }

    private static bool IsWord(SourceSpan word, string name) =>
        word.Length == name.Length && word.Text.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static SourceSpan TakeName(Scanner scanner)
    {
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        scanner.Position += scanner.NameLength();
        return scanner.SpanFrom(start);
    }

    /// <summary>The name before an equate needs no label mark, in any style.</summary>
    private bool TryEquateOfName(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        var name = TakeName(scanner);
        var isName = name.Length > 1 || (name.Length == 1 && scanner.Peek(-1) != rules.Here);
        if (!isName || TakeOneOf(equates, scanner, out var directive) is not { } mnemonic || IsInstructionOn(directive))
        {
            scanner.Position = start;
            return false;
        }

        if (TakeLastRegister(scanner) is { } register)
        {
            NameRegister(parser, name, register);
            return true;
        }

        parser.SetLabel(new Argument(name.Text, name));
        parser.ReadOperands(mnemonic, set.Find(directive));
        return true;

        // As in "jmp set", or in "ldr =5".
        bool IsInstructionOn(string word) => parser.IsMnemonic(name) && (word.Any(char.IsLetter) || StartsWithMark(name.Text, word[0]));
    }

    private bool StartsWithMark(string mnemonic, char mark) =>
        (set.Find(mnemonic) ?? []).Exists(form => form.Syntax.ToString().FirstOrDefault() == mark);

    /// <summary>Reads <c>name: .equ r1</c> and <c>.equ name, r1</c>.</summary>
    private bool TryNameForRegister(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        if (TakeOneOf(equates, scanner, out _) is null)
        {
            return false;
        }

        var operands = scanner.Position;
        if (TakeLastRegister(scanner) is { } labelled && parser.TakeLabel() is { } label)
        {
            NameRegister(parser, label.Span, labelled);
            return true;
        }

        scanner.Position = operands;
        if (TakeName(scanner) is { Length: > 0 } name && scanner.TryComma() && TakeLastRegister(scanner) is { } register)
        {
            NameRegister(parser, name, register);
            return true;
        }

        scanner.Position = start;
        return false;
    }

    private RegisterExpr? TakeLastRegister(Scanner scanner)
    {
        var start = scanner.Position;
        foreach (var each in rules.RegistersAreNumbers ? [] : registers)
        {
            scanner.SkipAllBlanks();
            if (scanner.ReadRegister(each) is RegisterExpr register && scanner.AtEnd)
            {
                return register;
            }

            scanner.Position = start;
        }

        return null;
    }

    private static void NameRegister(SourceParser parser, SourceSpan name, RegisterExpr register)
    {
        // Old programs start with R0=%0 and the like.
        if (register.Class.Find(name.Text, 0, name.Length) is { } own && own.Value != register.Value)
        {
            parser.Diagnostics.Report(Diagnostics.Rules.DuplicateSymbol, name, $"'{name.Text}' is another register already");
        }

        parser.RegisterAliases.Set(name.Text, register);
    }

    private bool TrySymbol(SourceParser parser)
    {
        if (TakeOneOf(symbols, parser.Scanner, out var directive) is not { } mnemonic)
        {
            return false;
        }

        parser.ReadOperands(mnemonic, set.Find(directive));
        return true;
    }

    private bool TryBareValues(SourceParser parser)
    {
        if (rules.Bare == BareValues.None || !MayBeValue(parser))
        {
            return false;
        }

        var scanner = parser.Scanner;
        var start = scanner.Position;
        var values = new List<Argument>();
        do
        {
            if (ReadValue(scanner) is not { } value)
            {
                return GiveUp();
            }

            values.Add(value);
        }
        while (scanner.Try(','));

        if (!scanner.AtEnd && !rules.StatementsShareLines)
        {
            scanner.SkipAllBlanks();
            scanner.Expect("the end of the statement");
            return GiveUp();
        }

        parser.DefineLabel();
        values.ForEach(value => parser.Layout.Add(new Statement(table.BareValue, [value], value.Span)));
        return true;

        // What starts with a word is more likely a misspelt instruction, which the parser reports.
        bool GiveUp()
        {
            scanner.Position = start;
            scanner.SkipAllBlanks();
            if (scanner.Is(CharacterClass.MnemonicStart))
            {
                return false;
            }

            parser.Fail(null);
            return true;
        }
    }

    private Argument? ReadValue(Scanner scanner)
    {
        // Where statements share lines, "1 -2" is two of them.
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        var isNegative = rules.StatementsShareLines && scanner.Try('-');
        if (rules.StatementsShareLines && scanner.Dialect.ReadConstant(scanner) is { } number && IsAtGap(scanner))
        {
            return new Argument(isNegative ? UnaryExpr.Of(ExprFunction.Negate, number) : number, scanner.SpanFrom(start));
        }

        scanner.Position = start;
        return FormMatcher.TryRead(scanner, table.BareValue.Operands[0], out var value) ? value : null;

        static bool IsAtGap(Scanner at) => at.AtEnd || Scanner.IsBlank(at.Current);
    }

    private bool MayBeValue(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        var word = scanner.ReadMnemonic();
        var isWholeLineComment = word.Length == 0 && scanner.Dialect.WholeLineComments.IndexOf(scanner.Current) >= 0;
        scanner.Position = start;
        if (word.Length == 0 || parser.IsMnemonic(word))
        {
            return word.Length == 0 && !isWholeLineComment;
        }

        var opensGroup = rules.Brackets.Exists(pair => pair.Length > 2 && pair.StartsWith(word.Text + "(", StringComparison.Ordinal));
        var isHere = word.Text is [var only] && only == rules.Here;
        var isKnown = opensGroup || isHere || parser.Layout.Symbols.Find(word.Text)?.Value is not null;
        return isKnown || rules.Bare == BareValues.All;
    }
}
