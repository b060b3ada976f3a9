using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>Abandons a line of a description. <see cref="Mistakes.Try(Action)"/> reports it, and reading goes on with the next.</summary>
/// <param name="rule">The rule that is broken; null if the cause has been reported already.</param>
/// <param name="span">The place.</param>
/// <param name="message">What is wrong, and the way out.</param>
internal sealed class DescriptionException(Rule? rule, SourceSpan span, string message) : Exception(message)
{
    public Rule? Rule { get; } = rule;

    public SourceSpan Span { get; } = span;

    /// <summary>For a line that depends on a faulty one, and so must not be blamed itself.</summary>
    public static DescriptionException Consequence() => new(null, default, string.Empty);

    public static DescriptionException Syntax(SourceSpan span, string message) => new(Rules.DescriptionSyntax, span, message);

    public static DescriptionException Impossible(SourceSpan span, string message) => new(Rules.ImpossibleDescription, span, message);

    public static DescriptionException Widths(SourceSpan span, string message) => new(Rules.WidthsDisagree, span, message);

    public static DescriptionException Limit(SourceSpan span, string message) => new(Rules.DescriptionLimit, span, message);

    public static DescriptionException Twice(SourceSpan span, string what, SourceSpan first) =>
        new(Rules.DeclaredTwice, span, $"{what} is already declared on line {first.Location.Line}");

    public static DescriptionException TooDeep(SourceSpan span) =>
        Limit(span, $"brackets, operators, blocks and definitions may nest {DescriptionLimits.Nesting} deep; name a part with let");

    /// <summary>Says that there is no <paramref name="kind"/> of a name, and offers the nearest that there is.</summary>
    public static DescriptionException Unknown(Token name, string kind, IEnumerable<string> known) =>
        new(Rules.UnknownName, name.Span, $"there is no {kind} '{name.Text}'{Spelling.Suggest(name.Text, known)}");
}
