using AsmDsl.Assembling;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Every file of a program as tokens, each tied to the name that it stands for.</summary>
/// <remarks>
/// Tokens are bound in three rounds, and a token that has a name keeps it.
/// <list type="number">
/// <item>The parser's own mentions, wherever they lead back to a word of a file. These are exact.</item>
/// <item>Macros and what belongs to them, by <see cref="MacroBinder"/>.</item>
/// <item>The remaining words, by their spelling. They are in macros' bodies and arguments, or on lines that were skipped or are
/// wrong.</item>
/// </list>
/// </remarks>
internal sealed class NameIndex
{
    private const string Sigils = "%\\@";

    private readonly ProgramSnapshot program;
    private readonly Dictionary<Symbol, Name> bySymbol = [];
    private readonly Dictionary<SourceLocation, Name> byDefinition = [];
    private readonly Dictionary<string, Name> inExpansions;
    private readonly Dictionary<SourceText, IndexedFile?> byText = [];
    private HashSet<(Section Section, long Offset)>? instructions;

    public NameIndex(ProgramSnapshot program)
    {
        this.program = program;
        inExpansions = new Dictionary<string, Name>(program.Machine.Dialect.SymbolComparer);
        Files = program.Texts.ToDictionary(file => file.Key, file => new IndexedFile(program, file.Key, file.Value), FilePaths.Comparer);
        TakeParsersFindings();
        var macros = program.Logs.SelectMany(part => part.Log.MacroNames).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var file in Files.Values)
        {
            new Lexer(file, macros).ReadAll();
        }

        var binder = new MacroBinder(program, [.. Files.Values], macros, inExpansions);
        binder.BindAll();
        foreach (var file in Files.Values)
        {
            BindBySpelling(file);
        }

        All = [.. bySymbol.Values.Distinct(), .. binder.Names];
        All.ForEach(MarkDefinition);
    }

    public Dictionary<string, IndexedFile> Files { get; }

    public List<Name> All { get; }

    public bool HoldsCode(PlaceExpr place)
    {
        instructions ??=
        [
            .. program.Program.Modules.SelectMany(module => module.Placements)
                .Where(placement => placement.Kind is ContentKind.Instruction or ContentKind.Unknown)
                .Select(placement => (placement.Section, placement.Offset)),
        ];
        return instructions.Contains((place.Section, place.Offset));
    }

    /// <summary>Gives the symbol that each spelling would mean at a place in a file.</summary>
    public Func<string, Name?> LookupAt(IndexedFile file, int offset)
    {
        var earlier = file.Between(0, offset);
        var table = earlier.Select(token => file.Bound.GetValueOrDefault(token.Start)?.Table).LastOrDefault(table => table is not null);
        var scope = earlier.FindLast(OpensScope)?.Text;
        table ??= OwnTable(file);
        return spelling => Lookup(table, scope, spelling);
    }

    /// <summary>A symbol that is defined inside an expansion is defined by the word that went into that.</summary>
    private static void MarkDefinition(Name name)
    {
        if (name.Definition is not null || name.Symbol is not { Value: not null } symbol)
        {
            return;
        }

        var place = symbol.Span.Location;
        var onThatLine = name.Tokens.Find(token => token.Line == place.Line && token.File.Path == FilePaths.Normalize(place.Path));
        var token = name.Tokens.Find(token => token.IsInLabelPlace) ?? onThatLine;
        if (token is null && symbol.Span.Origin is ExpandedText)
        {
            token = name.Tokens.Find(token => token.File.IsInBlock(token.Start));
        }

        token?.IsDefinition = true;
    }

    private bool OpensScope(Token token) =>
        token is { IsInLabelPlace: true, Name.Symbol.Value: PlaceExpr } && !program.Machine.Dialect.IsScopedLabel(token.Text);

    private SymbolTable? OwnTable(IndexedFile file) =>
        program.Program.Modules.FirstOrDefault(module => module.Source == file.Text)?.Symbols;

    private Name? Lookup(SymbolTable? table, string? scope, string spelling)
    {
        var qualified = program.Machine.Dialect.IsScopedLabel(spelling) ? scope + spelling : spelling;
        var tables = table is null ? program.Program.Modules.Where(module => !module.IsLibrary).Select(module => module.Symbols) : [table];
        foreach (var candidate in tables)
        {
            if (candidate.Find(qualified) is { } symbol)
            {
                return NameOf(candidate, symbol, spelling);
            }
        }

        return null;
    }

    private void TakeParsersFindings()
    {
        foreach (var mention in program.Logs.SelectMany(part => part.Log.Mentions).Where(mention => mention.Name.Length > 0))
        {
            var name = NameOf(mention.Table, mention.Symbol, mention.Name);
            var at = mention.Span.Text.IndexOf(mention.Name, StringComparison.OrdinalIgnoreCase);
            if (at >= 0 && Written(new SourceSpan(mention.Span.Origin, mention.Span.Start + at, mention.Name.Length)) is var (file, start))
            {
                var isDefinition = mention.IsDefinition || file.Bound.GetValueOrDefault(start)?.IsDefinition == true;
                file.Bound[start] = new BoundName(name, mention.Name.Length, mention.Table, isDefinition);
            }
            else
            {
                inExpansions.TryAdd(mention.Name, name);
            }
        }

        foreach (var comment in program.Program.Modules.SelectMany(module => module.Comments))
        {
            if (Written(comment) is var (file, start))
            {
                file.Comments[start] = start + comment.Length;
            }
        }

        foreach (var (opener, body) in program.Logs.SelectMany(part => part.Log.Blocks))
        {
            var last = body with { Start = body.End - 1, Length = 1 };
            if (Written(opener) is var (file, start) && Written(last) is var (_, end))
            {
                file.Blocks.Add((start, file.Text.EndOfLine(start), end + 1));
            }
        }
    }

    /// <summary>Where the user wrote these very characters, or null if a macro made them.</summary>
    private (IndexedFile File, int Start)? Written(SourceSpan span)
    {
        if (ExpandedText.CopiedFrom(span) is not { Origin: SourceText text } original)
        {
            return null;
        }

        if (!byText.TryGetValue(text, out var file))
        {
            file = Files.GetValueOrDefault(FilePaths.Normalize(text.Path));
            file = file?.Text.Text == text.Text ? file : null;
            byText[text] = file;
        }

        return file is null ? null : (file, original.Start);
    }

    private Name NameOf(SymbolTable table, Symbol mentioned, string spelling)
    {
        // A variable is a new symbol after each assignment, and a file that is read twice defines its symbols twice.
        var symbol = (mentioned.IsVariable ? table.Find(mentioned.Name) ?? mentioned : mentioned).Resolved;
        if (bySymbol.TryGetValue(symbol, out var name))
        {
            return name;
        }

        var place = symbol.Value is not null && ExpandedText.CopiedFrom(symbol.Span) is { } written && Spells(written, spelling)
            ? written.Location
            : (SourceLocation?)null;
        if (place is null || !byDefinition.TryGetValue(place.Value, out name))
        {
            name = new Name(program, spelling, NameKind.Symbol) { Symbol = symbol };
        }

        if (place is not null)
        {
            byDefinition[place.Value] = name;
        }

        bySymbol[symbol] = name;
        return name;

        static bool Spells(SourceSpan span, string word) => span.Text.Contains(word, StringComparison.OrdinalIgnoreCase);
    }

    private void BindBySpelling(IndexedFile file)
    {
        var table = OwnTable(file);
        string? scope = null;
        foreach (var token in file.Tokens)
        {
            table = file.Bound.GetValueOrDefault(token.Start)?.Table ?? table;
            if (token is { Kind: TokenKind.Word, Name: null } && !Sigils.Contains(token.Before) && !IsFixedSyntax(token))
            {
                (Lookup(table, scope, token.Text) ?? inExpansions.GetValueOrDefault(token.Text))?.Add(token);
            }

            scope = OpensScope(token) ? token.Text : scope;
        }
    }

    /// <summary>Whether a word is part of an instruction's syntax, as the size in <c>D1.L</c> is.</summary>
    private bool IsFixedSyntax(Token word) => word.Before == '.' && !program.Machine.Dialect.IsNameStart('.');
}
