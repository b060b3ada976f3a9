using AsmDsl.Isa;

namespace AsmDsl.Editing.Language;

/// <summary>A place in a file that a request asks about.</summary>
internal sealed record Cursor(IndexedFile File, int Offset)
{
    public ProgramSnapshot Program => File.Program;

    public Machine Machine => Program.Machine;

    public Token? Token => File.TokenAt(Offset);

    public Name? Name => Token?.Name;

    public int LineStart => File.Text.Line(File.Text.LineAt(Offset)).Start;

    /// <summary>The comment or string that typing here would add to.</summary>
    public Token? Prose
    {
        get
        {
            var token = File.LastStartingBy(Offset - 1);
            var staysOpen = token?.Kind == TokenKind.Comment && !token.Text.EndsWith("*/", StringComparison.Ordinal);
            var isInside = Offset < token?.End || (staysOpen && Offset == token!.End);
            return token?.Kind is TokenKind.Comment or TokenKind.String && isInside ? token : null;
        }
    }

    /// <summary>The mnemonic whose operands the cursor is among.</summary>
    public Token? Mnemonic
    {
        get
        {
            var last = File.LastStartingBy(Offset - 1);
            var mnemonic = last?.Kind == TokenKind.Mnemonic ? last : last?.Mnemonic;
            if (mnemonic is null || mnemonic.End >= Offset || mnemonic.Start < LineStart)
            {
                return null;
            }

            var after = File.Text.Text.AsSpan(Math.Min(last!.End, Offset)..Offset);
            return Machine.Dialect.StatementSeparator is { } separator && after.Contains(separator) ? null : mnemonic;
        }
    }

    public List<Form> FormsOf(Token mnemonic) => mnemonic.Name is null ? Machine.Instructions.Find(mnemonic.Text) ?? [] : [];
}
