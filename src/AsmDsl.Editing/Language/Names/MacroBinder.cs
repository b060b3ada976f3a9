namespace AsmDsl.Editing.Language;

/// <summary>Binds the names that are gone before a statement is read: macros, their parameters and labels, and names for text.</summary>
/// <remarks>
/// Each dialect defines these in its own way, but all do it alike on the page. A macro is named on the line that opens its block, and the
/// other words on that line are its parameters. A name for text follows a word such as <c>define</c>.
/// </remarks>
/// <param name="program">The program.</param>
/// <param name="files">Its files, in which the parser's own mentions are bound already.</param>
/// <param name="macros">The names of its macros.</param>
/// <param name="inExpansions">The symbols that expansions mention, by their spelling there.</param>
internal sealed class MacroBinder(
    ProgramSnapshot program, List<IndexedFile> files, HashSet<string> macros, Dictionary<string, Name> inExpansions)
{
    private const string ParameterSigils = "\\%&$";

    private readonly StringComparer comparer = program.Machine.Dialect.SymbolComparer;

    public List<Name> Names { get; } = [];

    public void BindAll()
    {
        foreach (var file in files)
        {
            foreach (var (opener, start, end) in file.Blocks.OrderBy(block => block.Start))
            {
                DefineMacro(file, opener, start, end);
            }

            DefineSubstitutions(file);
        }

        var defined = Names.Where(name => name.Kind is NameKind.Macro or NameKind.Substitution)
            .ToLookup(name => name.Text, StringComparer.OrdinalIgnoreCase);
        foreach (var token in files.SelectMany(file => file.Tokens).Where(token => token.Name is null && IsWordLike(token)))
        {
            // Files that are assembled apart may each have a macro of one name.
            var fitting = defined[token.Text].Where(name => MayUse(token, name));
            fitting.OrderByDescending(name => name.Definition!.File == token.File).FirstOrDefault()?.Add(token);
        }
    }

    private static bool IsWordLike(Token token) => token.Kind is TokenKind.Word or TokenKind.Mnemonic;

    private static bool IsMarked(Token token) => ParameterSigils.Contains(token.Before) || ParameterSigils.Contains(token.Text[0]);

    private bool MayUse(Token token, Name name)
    {
        var home = name.Definition!.File;
        var isInOtherPart = home != token.File && IsPart(home) && IsPart(token.File);
        var isSpeltRight = name.Kind == NameKind.Macro ? token.Kind == TokenKind.Mnemonic : name.Text == token.Text || IsAlias(name.Text);
        return isSpeltRight && !isInOtherPart;
    }

    private bool IsPart(IndexedFile file) => program.Logs.Exists(part => part.Part == file.Text);

    private bool IsAlias(string word) => program.Logs.Exists(part => part.Log.RegisterAliases?.Find(word) is not null);

    private Name Define(Token token, NameKind kind)
    {
        // A name may be defined again, as an overload or in another branch of a conditional.
        var isShared = kind is NameKind.Macro or NameKind.Substitution;
        var name =
            isShared ? Names.Find(known => known.Kind == kind && known.Text == token.Text && known.Definition!.File == token.File) : null;
        if (name is null)
        {
            name = new Name(program, token.Text, kind);
            Names.Add(name);
        }

        name.Add(token, isDefinition: true);
        return name;
    }

    private void DefineMacro(IndexedFile file, int opener, int start, int end)
    {
        var line = file.Text.LineAt(opener);
        var header = file.OnLine(line).FindAll(token => token.Kind != TokenKind.Comment && token.Start != opener);
        var above = line > 1 ? file.OnLine(line - 1).FindAll(token => token.Kind != TokenKind.Comment) : [];

        // A label may stand alone on the line before its directive.
        var candidates = above.Count == 1 && file.Text.Line(line - 1).Start == above[0].Start ? header.Concat(above) : header;
        if (candidates.FirstOrDefault(token => token.Name is null && macros.Contains(token.Text)) is not { } title)
        {
            return;
        }

        var macro = Define(title, NameKind.Macro);
        var isOverload = macro.BodyEnd is not null;
        macro.BodyEnd ??= end;
        var body = file.Between(start, end);
        foreach (var word in header.Where(token => token.Start > Math.Max(title.Start, opener) && IsParameter(token)))
        {
            var parameter = Define(word, NameKind.Parameter);
            body.FindAll(token => token.Name is null && IsMarked(token) && comparer.Equals(token.Text, word.Text))
                .ForEach(token => parameter.Add(token));
            if (!isOverload)
            {
                macro.Parameters.Add(parameter);
            }
        }

        DefineLabels(body);
    }

    private static bool IsParameter(Token token) => token.Kind is TokenKind.Word or TokenKind.Register && token.Before is not ('=' or ':');

    private void DefineLabels(List<Token> body)
    {
        foreach (var label in body.Where(token => token is { IsInLabelPlace: true, Name: null } && !IsMarked(token) || IsUnique(token)))
        {
            if (label.Kind == TokenKind.Number)
            {
                DefineNumericLabel(label, body);
            }
            else if (!inExpansions.ContainsKey(label.Text))
            {
                // The expansions do not define it under this spelling, so each has made a name of its own from it.
                var name = Define(label, NameKind.MacroLabel);
                body.FindAll(token => token is { Name: null, Kind: TokenKind.Word } && comparer.Equals(token.Text, label.Text))
                    .ForEach(token => name.Add(token));
            }
        }

        static bool IsUnique(Token token) => token is { Name: null, Mnemonic: null, Kind: TokenKind.Word, After: '\\' } && !IsMarked(token);
    }

    private void DefineNumericLabel(Token label, List<Token> body)
    {
        var name = Define(label, NameKind.MacroLabel);
        var namesakes = body.FindAll(token => token.IsInLabelPlace && token.Text == label.Text);
        foreach (var use in body.Where(token => token.Kind == TokenKind.Number && token.Text[..^1] == label.Text).ToList())
        {
            var target = use.Text[^1] switch
            {
                'b' => namesakes.FindLast(token => token.Start < use.Start),
                'f' => namesakes.Find(token => token.Start > use.Start),
                _ => null,
            };
            if (target == label)
            {
                // The direction is no part of the name.
                var digits = new Token(use.File, use.Start, label.Text.Length, TokenKind.Word) { Mnemonic = use.Mnemonic };
                use.File.Tokens[use.File.Tokens.IndexOf(use)] = digits;
                name.Add(digits);
            }
        }
    }

    private void DefineSubstitutions(IndexedFile file)
    {
        var definers = program.Machine.Manual.TextDefiners;
        for (var i = 0; i < file.Tokens.Count; i++)
        {
            var token = file.Tokens[i];
            if (token.Name is not null || !IsWordLike(token) || token.Text[0] == '$')
            {
                continue;
            }

            var followsDefiner = i > 0 && definers.Contains(file.Tokens[i - 1].Text) && file.Tokens[i - 1].Line == token.Line;
            var isNewAlias = IsAlias(token.Text) && !Names.Exists(name => name.Text.Equals(token.Text, StringComparison.OrdinalIgnoreCase));
            if (followsDefiner || isNewAlias)
            {
                Define(token, NameKind.Substitution);
            }
        }
    }
}
