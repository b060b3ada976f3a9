using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>Prints diagnostics: one line each for tools, and on a terminal the source line too, with a caret.</summary>
internal sealed class DiagnosticPrinter(Channel channel)
{
    private const int WidestExcerpt = 120;
    private const string Bold = "1";
    private const string Red = "1;31";
    private const string Yellow = "1;33";
    private const string Cyan = "1;36";

    private readonly Dictionary<string, SourceText?> files = [];

    public static void Print(DiagnosticBag diagnostics, Channel channel)
    {
        if (diagnostics.Sorted() is { Count: > 0 } found)
        {
            channel.Write(string.Concat(found.Select(new DiagnosticPrinter(channel).Format)));
        }
    }

    /// <summary>Text without control characters, so that source cannot send the terminal codes of its own.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\t' ? '?' : c));

    private string Format(AssemblyDiagnostic diagnostic)
    {
        var line = Printable(diagnostic.ToString());
        if (!channel.IsTerminal)
        {
            return line + "\n";
        }

        var color = diagnostic.Severity switch
        {
            AssemblySeverity.Error => Red,
            AssemblySeverity.Warning => Yellow,
            _ => Cyan,
        };

        // The line reads "PLACE: SEVERITY ID: MESSAGE", but there may be no place.
        var place = diagnostic.Location.ToString();
        var severityStart = place.Length > 0 ? place.Length + ": ".Length : 0;
        var idEnd = line.IndexOf(':', severityStart);
        var heading = Paint(line[..severityStart], Bold) + Paint(line[severityStart..idEnd], color) + line[idEnd..];
        return heading + "\n" + Excerpt(diagnostic, color);
    }

    private string Excerpt(AssemblyDiagnostic diagnostic, string color)
    {
        // After a macro's expansion the location is in the file, and not in the text that was parsed.
        var location = diagnostic.Location;
        var source = diagnostic.Span.Origin is SourceText origin and not ExpandedText ? origin : Reread(location.Path);
        if (source is null || location.Line < 1 || location.Line > source.LineCount)
        {
            return string.Empty;
        }

        var line = source.Line(location.Line);
        var column = Math.Clamp(location.Column - 1, 0, line.Length);
        var first = column < WidestExcerpt ? 0 : column - (WidestExcerpt / 2);
        var shown = Printable(source.Text.Substring(line.Start + first, Math.Min(WidestExcerpt, line.Length - first)));

        // The caret's line keeps the tabs of the source, so the two line up at any tab width.
        var indent = string.Concat(shown.Take(column - first).Select(c => c == '\t' ? c : ' '));
        var markedLength = Math.Max(1, Math.Min(location.Length, shown.Length - indent.Length));
        var marks = Paint("^".PadRight(markedLength, '~'), color);
        var number = Numerals.Decimal(location.Line).PadLeft(5);
        return $"{number} | {shown}\n{new string(' ', number.Length)} | {indent}{marks}\n";
    }

    private SourceText? Reread(string path)
    {
        if (!files.TryGetValue(path, out var text))
        {
            text = new Sources.IncludeResolver([], readsDisk: true).Resolve(path, string.Empty);
            files[path] = text;
        }

        return text;
    }

    private string Paint(string text, string color) => channel.HasColor && text.Length > 0 ? $"\e[{color}m{text}\e[0m" : text;
}
