using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Styles;

/// <summary>The name that a directive defines. It may stand in m4's quotes, which keep m4 from expanding it.</summary>
internal sealed class DefinedName(string summary) : NameOperand("name", summary)
{
    /// <summary>The argument without its quotes, so that an editor renames only the name.</summary>
    public static Argument Unquote(Argument name) => name.Span.Text is ['`' or '\'', .., '\'']
        ? name with { Span = name.Span with { Start = name.Span.Start + 1, Length = name.Span.Length - 2 } }
        : name;

    public override object? Read(Scanner scanner)
    {
        var start = scanner.Position;
        var isQuoted = scanner.Try('`') || scanner.Try('\'');
        var name = scanner.ReadName();
        if (name is null || (isQuoted && !scanner.Try('\'')))
        {
            return null;
        }

        if (scanner.Dialect.CheckLabel(name) is { } reason)
        {
            scanner.Reject(start, reason);
            return null;
        }

        return name;
    }
}
