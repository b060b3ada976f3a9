using AsmDsl.Assembling;

namespace AsmDsl.Editing.Language;

/// <summary>Something that a program names, with every token that names it.</summary>
internal sealed class Name(ProgramSnapshot program, string text, NameKind kind)
{
    public ProgramSnapshot Program { get; } = program;

    public string Text { get; } = text;

    public NameKind Kind { get; } = kind;

    public Symbol? Symbol { get; init; }

    public List<Token> Tokens { get; } = [];

    /// <summary>A macro's parameters.</summary>
    public List<Name> Parameters { get; } = [];

    /// <summary>Where a macro's body ends.</summary>
    public int? BodyEnd { get; set; }

    /// <summary>Null for what is undefined, and for what the machine's own library or headers define.</summary>
    public Token? Definition => Tokens.Find(token => token.IsDefinition);

    public bool IsNumeric => char.IsAsciiDigit(Text[0]) && Text.All(char.IsAsciiDigit);

    public bool IsLabel => Kind == NameKind.MacroLabel || Symbol?.Value is PlaceExpr;

    public bool IsCode =>
        Kind == NameKind.MacroLabel || (Symbol?.Value is PlaceExpr place && Program.Names.HoldsCode(place));

    /// <summary>A symbol's address or value, if it has one.</summary>
    public long? Value => Symbol?.Value switch
    {
        PlaceExpr place => place.Section.Address + place.Offset,
        NumberExpr number => number.Value,
        _ => Symbol?.Evaluated,
    };

    public void Add(Token token, bool isDefinition = false)
    {
        token.Name = this;
        token.IsDefinition = isDefinition;
        Tokens.Add(token);
    }
}
