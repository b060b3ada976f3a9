using AsmDsl.Assembling;

namespace AsmDsl.Analysis;

/// <summary>A change that mends a diagnostic, in terms that text and builder calls can both be written from.</summary>
/// <param name="Title">What it does, as a menu would say.</param>
/// <param name="Edits">Replacements of different statements, to be made together.</param>
internal sealed record Fix(string Title, params Edit[] Edits)
{
    public static Fix InsertAfter(string title, Statement anchor, Statement added) => new(title, new Edit(anchor, anchor, added));

    /// <summary>Takes a statement from where it is and puts it in the place of another.</summary>
    public static Fix Move(string title, Statement moved, Statement replaced) => new(title, new Edit(moved), new Edit(replaced, moved));
}

/// <summary>Puts any number of statements in the place of one. Labels on the old statement stay where they are.</summary>
/// <param name="Old">A statement as the user wrote it, found by its span.</param>
/// <param name="New">What takes its place.</param>
internal sealed record Edit(Statement Old, params FixStatement[] New);

/// <summary>
/// A statement of a fix. Whatever has a span with an origin, be it the statement or one argument, is the user's and is copied as written.
/// Anything else is made from its form or payload: a <see cref="RegisterExpr"/>, <see cref="NumberExpr"/>, <see cref="NameExpr"/> or <see cref="ModeUse"/>.
/// </summary>
/// <param name="Statement">The statement.</param>
/// <param name="Label">A new label to put on it.</param>
internal readonly record struct FixStatement(Statement Statement, string? Label = null)
{
    public bool IsCopy => Statement.Span.Origin is not null;

    public static implicit operator FixStatement(Statement statement) => new(statement);
}
