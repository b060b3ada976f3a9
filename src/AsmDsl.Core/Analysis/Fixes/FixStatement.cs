using AsmDsl.Assembling;

namespace AsmDsl.Analysis;

/// <summary>
/// A statement of a fix. Whatever has a span with an origin, be it the statement or one argument, is the user's and is copied as written.
/// Anything else is made from its form or its payload, which is a <see cref="RegisterExpr"/>, <see cref="NumberExpr"/>,
/// <see cref="NameExpr"/> or <see cref="ModeUse"/>.
/// </summary>
/// <param name="Statement">The statement.</param>
/// <param name="Label">A new label to put on it.</param>
internal readonly record struct FixStatement(Statement Statement, string? Label = null)
{
    public bool IsCopy => Statement.Span.Origin is not null;

    public static implicit operator FixStatement(Statement statement) => new(statement);
}
