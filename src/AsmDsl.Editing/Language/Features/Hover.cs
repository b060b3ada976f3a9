using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Says what is under the pointer.</summary>
internal static class Hover
{
    private const int MostForms = 8;
    private const int MostMacroLines = 12;

    public static object? At(Cursor cursor) => cursor.Token is { } token && Describe(cursor, token) is { Length: > 0 } text
        ? new { Contents = Markdown.Content(text), token.Range }
        : null;

    /// <summary>A value in decimal and in the dialect's hex.</summary>
    public static string Number(long value, Machine machine) =>
        value < 0 ? Numerals.Decimal(value) : $"{Numerals.Decimal(value)} ({machine.Dialect.FormatHex((ulong)value)})";

    /// <summary>What a name is, in a few words.</summary>
    public static string Summarize(Name name) => name switch
    {
        { Kind: NameKind.Macro } => "macro",
        { Kind: NameKind.Parameter } => "parameter of a macro",
        { Kind: NameKind.MacroLabel } => "label in a macro",
        { Kind: NameKind.Substitution } => "stands for text",
        { Value: { } value, IsLabel: true } =>
            $"label at {name.Program.Machine.Dialect.FormatHex((ulong)value)} ({Numerals.Decimal(value)})",
        { Value: { } value } => $"= {Number(value, name.Program.Machine)}",
        { Symbol.Value: null } => "not defined",
        _ => "constant",
    };

    private static string? Describe(Cursor cursor, Token token) => token switch
    {
        { Kind: TokenKind.Mnemonic, IsDefinition: false } => DescribeStatement(cursor, token),
        { Name: { } name } => DescribeName(name),
        { Kind: TokenKind.Register } => RegisterRoles.Describe(cursor.Machine, token.Text),
        { Kind: TokenKind.Number, Mnemonic: { } mnemonic } => DescribeConstant(cursor, token, mnemonic),
        _ => null,
    };

    private static string DescribeStatement(Cursor cursor, Token mnemonic)
    {
        var placements = cursor.Program.PlacementsAt(mnemonic);
        var forms = cursor.FormsOf(mnemonic);
        var written = placements.Select(placement => placement.Form).FirstOrDefault(form => form is not null && forms.Contains(form));
        var heading = mnemonic.Name is { } macro ? DescribeName(macro) : DescribeForms(written is null ? forms : [written], mnemonic);
        var card = new EncodingCard(cursor.Program.Program.Image).Describe(placements, isMacro: mnemonic.Name is not null);
        return Markdown.Paragraphs([heading, SystemCalls.Describe(cursor.Program, placements), card]);
    }

    private static string DescribeForms(List<Form> forms, Token mnemonic)
    {
        if (forms.Count == 0)
        {
            return Markdown.Paragraphs([Markdown.Block(mnemonic.Text), "A directive that acts on the source text."]);
        }

        var syntax = string.Join('\n', forms.OrderBy(form => form.IsRefusal).Select(form => form.ToString()).Distinct().Take(MostForms));
        var suffix = forms[0].FindSuffix(mnemonic.Text, 0, mnemonic.Text.Length);
        var condition = suffix is null ? null : " " + forms[0].Suffix!.Describe?.Invoke((int)suffix.Value);
        return Markdown.Paragraphs([Markdown.Block(syntax), Markdown.Escape(forms[0].Summary + condition)]);
    }

    private static string? DescribeConstant(Cursor cursor, Token number, Token mnemonic)
    {
        var scanner = new Parsing.Scanner(cursor.Machine.Dialect, cursor.File.Text) { Position = number.Start };
        if (cursor.Machine.Dialect.ReadConstant(scanner) is not Assembling.NumberExpr { Value: var value })
        {
            return null;
        }

        var placements = cursor.Program.PlacementsAt(mnemonic).FindAll(placement => placement.Kind == ContentKind.Instruction);
        var call = SystemCalls.Describe(cursor.Program, placements) ?? SystemCalls.DescribeChoice(cursor.Program, placements);
        return Markdown.Paragraphs([Markdown.Escape(Number(value, cursor.Machine)), call]);
    }

    private static string DescribeName(Name name)
    {
        if (name.Definition is not { } definition)
        {
            var origin = name.Symbol?.Value is null ? null : "The machine's own library or headers define it.";
            return Markdown.Paragraphs([Markdown.Block($"{name.Text}: {Summarize(name)}"), origin]);
        }

        var text = definition.File.Text;
        var last = name.BodyEnd is { } end ? Math.Min(text.LineAt(end), definition.Line + MostMacroLines) : definition.Line;
        var source = Enumerable.Range(definition.Line, last - definition.Line + 1).Select(line => text.Line(line).Text.TrimEnd());
        var place = $"Defined in {Path.GetFileName(definition.File.Path)}, line {Numerals.Decimal(definition.Line)}:";
        return Markdown.Paragraphs(
        [
            Markdown.Block($"{definition.Text}: {Summarize(name)}"),
            Markdown.Escape(place),
            Markdown.Block(string.Join('\n', CommentsAbove(definition).Concat(source))),
        ]);
    }

    private static IEnumerable<string> CommentsAbove(Token definition) => Enumerable.Range(1, Math.Min(MostMacroLines, definition.Line - 1))
        .Select(distance => definition.File.OnLine(definition.Line - distance))
        .TakeWhile(tokens => tokens is [{ Kind: TokenKind.Comment }, ..])
        .Select(tokens => definition.File.Text.Line(tokens[0].Line).Text.TrimEnd())
        .Reverse();
}
