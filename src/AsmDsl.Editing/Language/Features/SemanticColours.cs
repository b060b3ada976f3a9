using AsmDsl.Isa;

namespace AsmDsl.Editing.Language;

/// <summary>Colours a file by what its words are. Only the protocol's standard types are used, which every theme has.</summary>
internal static class SemanticColours
{
    private const int Declaration = 1, ReadOnly = 2, DefaultLibrary = 4;

    private enum Colour
    {
        Comment,
        String,
        Number,
        Keyword,
        Macro,
        Function,
        Variable,
        Parameter,
        Property,
    }

    public static object Legend { get; } = new
    {
        TokenTypes = Array.ConvertAll(Enum.GetNames<Colour>(), name => name.ToLowerInvariant()),
        TokenModifiers = (string[])["declaration", "readonly", "defaultLibrary"],
    };

    /// <summary>Five numbers for each token, its place counted from the token before.</summary>
    public static List<int> Of(IndexedFile file)
    {
        var data = new List<int>();
        var previous = default(Position);
        foreach (var token in file.Tokens)
        {
            if (ColourOf(token) is not var (colour, modifiers))
            {
                continue;
            }

            var declaration = token.IsDefinition ? Declaration : 0;

            // Few editors take a token of several lines.
            for (var start = token.Start; start < token.End; start = file.Text.AfterTerminator(file.Text.EndOfLine(start)))
            {
                var length = Math.Min(token.End, file.Text.EndOfLine(start)) - start;
                if (length > 0)
                {
                    var here = Position.Of(file.Text, start);
                    var column = here.Line == previous.Line ? here.Character - previous.Character : here.Character;
                    data.AddRange([here.Line - previous.Line, column, length, (int)colour, modifiers | declaration]);
                    previous = here;
                }
            }
        }

        return data;
    }

    private static (Colour Colour, int Modifiers)? ColourOf(Token token) => token switch
    {
        { Name.Kind: NameKind.Macro or NameKind.Substitution } => (Colour.Macro, 0),
        { Name.Kind: NameKind.Parameter } => (Colour.Parameter, 0),
        { Name.IsCode: true } => (Colour.Function, 0),
        { Name.IsLabel: true } => (Colour.Property, 0),
        { Name.Symbol.Value: not null } => (Colour.Variable, ReadOnly),
        { Kind: TokenKind.Comment } => (Colour.Comment, 0),
        { Kind: TokenKind.String } => (Colour.String, 0),
        { Kind: TokenKind.Number } => (Colour.Number, 0),
        { Kind: TokenKind.Register } => (Colour.Variable, DefaultLibrary),
        { Kind: TokenKind.Mnemonic } => IsInstruction(token) ? (Colour.Keyword, 0) : (Colour.Macro, DefaultLibrary),
        _ => null,
    };

    private static bool IsInstruction(Token mnemonic) =>
        mnemonic.File.Program.Machine.Instructions.Find(mnemonic.Text) is [{ Kind: not FormKind.Directive }, ..];
}
