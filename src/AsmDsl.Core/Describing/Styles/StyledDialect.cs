using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Describing.Reading;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>The dialect that a style gives one machine. Making it adds the style's directives to the machine's instruction set.</summary>
internal sealed class StyledDialect : Dialect
{
    private readonly StyleRules rules;
    private readonly NumberSyntax numbers;
    private readonly OddStatements oddStatements;
    private readonly NameTable<NumberExpr> registers;

    /// <summary>The marks that a mnemonic may start with, and those that it may go on with.</summary>
    private readonly (string First, string Later) mnemonicMarks;

    public StyledDialect(StyleRules rules, StyleTarget target, Mistakes mistakes)
    {
        this.rules = rules;
        var set = target.Instructions;
        var classes = RegisterNames.OperandClassesOf(set).ToArray();
        var markers = FitComments(rules.Comments, set);
        var table = new DirectiveTable(rules, target, mistakes);
        numbers = new NumberSyntax(rules);
        oddStatements = new OddStatements(rules, table, set, classes);
        registers = IndexRegisters(classes, ignoreCase: rules.IgnoresCase || !rules.RegistersAreNumbers);
        mnemonicMarks = MarksIn([.. set.Mnemonics, .. table.All.Select(directive => directive.Name)]);

        LineComments = [.. markers.Where(marker => !marker.IsFirstOnly).Select(marker => marker.Text)];
        WholeLineComments = string.Concat(markers.Where(marker => marker.IsFirstOnly).Select(marker => marker.Text));
        HasBlockComments = rules.HasBlockComments;
        BlanksEndOperands = rules.HasTrailingComments;
        StatementSeparator = markers.Exists(marker => marker.Text[0] == rules.Separator) ? null : rules.Separator;
        StatementsShareLines = rules.StatementsShareLines;
        LabelMark = rules.LabelMark;
        HasBareLabels = rules.HasBareLabels;
        HasNumericLabels = rules.HasNumericLabels;
        RegisterPrefixes = MarksIn([.. registers.Names]).First;
        RegistersAreNumbers = rules.RegistersAreNumbers;
        CommasAreOptional = rules.CommasAreOptional;
        StringsHaveEscapes = rules.StringsHaveEscapes;
        SymbolComparer = rules.IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        HereSymbol = rules.Here;
        Operators = rules.Operators;
        Functions = [.. rules.UnaryOperators.Where(IsFunction)];
        PrefixOperators = [.. rules.UnaryOperators.Where(each => !IsFunction(each))];
        HasRoundBrackets = rules.Brackets.Contains("()");
        BracketsAreSyntax = BracketedValues.AreSyntaxOf(set);
        OtherBrackets = [.. rules.Brackets.Where(pair => pair != "()").Select(pair => (pair.Remove(pair.Length - 1), pair.Last()))];
        OtherMarks = rules.OtherMarks.Count > 0 ? rules.OtherMarks : null;
        Style = table.DisassemblyStyle();
        AddTextDirectives(table, set);
    }

    /// <summary>See <see cref="BracketedValues"/>.</summary>
    public bool BracketsAreSyntax { get; }

    // A label such as 1$ starts with a digit. Numbers are read first, and IsReservedName refuses the malformed ones.
    public override bool IsNameStart(char c) =>
        IsLetter(c) || rules.LocalPrefixes.IndexOf(c) >= 0 || (rules.HasDollarLabels && c is >= '0' and <= '9');

    public override bool IsNamePart(char c) => IsLetter(c) || c is >= '0' and <= '9' || (rules.HasDollarLabels && c == '$');

    public override bool IsMnemonicPart(char c, bool isFirst) => isFirst
        ? c == '.' || IsLetter(c) || mnemonicMarks.First.IndexOf(c) >= 0
        : c == '.' || IsNamePart(c) || mnemonicMarks.Later.IndexOf(c) >= 0;

    public override bool IsScopedLabel(string name) =>
        name.Length > 1 && (IsDollarLabel(name) || rules.LocalPrefixes.IndexOf(name[0]) >= 0);

    public override bool IsReservedName(string name) =>
        registers.Find(name) is not null || (name is [>= '0' and <= '9', ..] && !IsDollarLabel(name));

    public override string? CheckLabel(string name)
    {
        var scanner = new Scanner(this, new SourceText(string.Empty, name));
        if (numbers.Read(scanner) is not null && scanner.Position == name.Length)
        {
            return $"'{name}' is a number, so it cannot be a label";
        }

        return name is [>= '0' and <= '9', ..] && !IsDollarLabel(name)
            ? $"'{name}' starts with a digit, so it cannot be a label; a local label is digits and then $"
            : base.CheckLabel(name);
    }

    public override bool IsTrailingComment(Scanner scanner, bool hasOperands) =>
        (StatementsShareLines && IsAtAnotherStatement(scanner)) || base.IsTrailingComment(scanner, hasOperands);

    public override Expr? ReadConstant(Scanner scanner) =>
        numbers.Read(scanner) ?? (RegistersAreNumbers ? ReadRegisterNumber(scanner) : null);

    public override byte[]? ReadString(Scanner scanner)
    {
        if (!rules.StringsAreDelimited)
        {
            return base.ReadString(scanner);
        }

        var isDelimiter = scanner.Current is > ' ' and <= '~' and not '<' && !scanner.AtEnd;
        return isDelimiter ? Literals.ReadQuoted(scanner, scanner.Current) : null;
    }

    public override string FormatNumber(BigInteger value) => numbers.Format(value);

    public override string FormatHex(ulong value) => numbers.FormatPattern(value);

    public override bool ReadAfterLabels(SourceParser parser) => oddStatements.TryRead(parser) || parser.Scanner.AtEnd;

    public override void StartFirstSection(Layout layout) => LayoutDirectives.UseSection(layout, SectionKind.Code, rules.Origin);

    public override void FinishModule(Layout layout)
    {
        layout.State<GnuConditionals>().ReportUnclosed(layout);
        layout.Symbols.SortByDefinition();

        // An absolute assembler's loader stores each statement in turn, so programs may go back and patch.
        layout.Module.AllowsOverlays = rules.Origin is not null && layout.Machine.CodeSpace == layout.Machine.DataSpace;
    }

    /// <summary>A word, such as <c>%hi</c>, takes its value in brackets. Otherwise it could be the start of a name.</summary>
    private static bool IsFunction(ExprFunction unary) => char.IsLetter(unary.Name[0]) || unary.Name.Count(char.IsLetter) > 1;

    private static bool IsDollarLabel(string name) => name is [>= '0' and <= '9', .., '$'] && name.Count(char.IsDigit) == name.Length - 1;

    private static (string First, string Later) MarksIn(string[] words)
    {
        var named = Array.FindAll(words, word => word.Any(Literals.IsWordPart));
        return (MarksAmong(named.Select(word => word[0])), MarksAmong(named.SelectMany(word => word.Skip(1))));

        static string MarksAmong(IEnumerable<char> characters) => new([.. characters.Where(c => !Literals.IsWordPart(c)).Distinct()]);
    }

    private static NameTable<NumberExpr> IndexRegisters(RegisterClass[] classes, bool ignoreCase)
    {
        var index = new NameTable<NumberExpr>(ignoreCase);
        foreach (var (name, number) in classes.SelectMany(each => each.Names))
        {
            index.Set(name, new NumberExpr(number));
        }

        return index;
    }

    /// <summary>An inherited marker that instructions have in their syntax, such as #, starts a comment only before a statement.</summary>
    private static List<CommentMarker> FitComments(List<CommentMarker> markers, InstructionSet set)
    {
        var syntax = string.Concat(set.Forms.SelectMany(FixedText));
        var fitted = markers.ConvertAll(marker =>
            marker is { IsInherited: true, Text: [var mark] } && syntax.IndexOf(mark) >= 0 ? marker with { IsFirstOnly = true } : marker);
        return fitted.TrueForAll(marker => marker.IsFirstOnly) ? markers : fitted;
    }

    private static IEnumerable<string> FixedText(Template template) => template.Parts.SelectMany(part => part.Operand switch
    {
        ModeOperand modes => modes.Table.Modes.SelectMany(FixedText),
        _ => [part.Text],
    });

    /// <summary>Whether what is left of the line cannot be more operands of the statement that has been read.</summary>
    private static bool IsAtAnotherStatement(Scanner scanner)
    {
        var start = scanner.Position;
        scanner.SkipAllBlanks();
        var isSetApart = Scanner.IsBlank(scanner.Peek(-1)) || scanner.Peek(-1) == ')';
        var goesOn = scanner.Current is '(' or ')' or ',';
        scanner.Position = start;
        return isSetApart && !goesOn;
    }

    private bool IsLetter(char c) => base.IsNameStart(c) || rules.Letters.IndexOf(c) >= 0;

    private NumberExpr? ReadRegisterNumber(Scanner scanner)
    {
        var length = scanner.NameLength();
        var number = length > 0 ? registers.Find(scanner.Text, scanner.Position, length) : null;
        scanner.Position += number is null ? 0 : length;
        return number;
    }

    private void AddTextDirectives(DirectiveTable table, InstructionSet set)
    {
        if (rules.HasMacros)
        {
            GnuMacros.AddTo(AddTextDirective);
            GnuConditionals.AddTo(AddTextDirective);
        }

        if (rules.HasM4Comments && set.Find("comment") is null)
        {
            AddTextDirective("comment", TextDirectives.M4Comment);
        }

        foreach (var directive in table.All.Where(each => each.Action.IsTextual))
        {
            AddTextDirective(directive.Name, TextDirectives.For(directive.Action, rules));
        }
    }
}
