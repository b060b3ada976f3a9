using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>Prints diagnostics: one line each for tools, and on a terminal the source line too, with a caret.</summary>
internal sealed class DiagnosticPrinter(Channel channel)
{
    private const int WidestExcerpt = 120;

    private readonly Dictionary<string, SourceText?> files = [];

    /// <summary>Prints what has been found, and returns the exit status that it calls for.</summary>
    public static int Report(DiagnosticBag diagnostics, Channel channel)
    {
        if (diagnostics.Sorted() is { Count: > 0 } found)
        {
            channel.Write(string.Concat(found.Select(new DiagnosticPrinter(channel).Format)));
        }

        return diagnostics.HasErrors ? ExitStatus.SourceErrors : ExitStatus.Success;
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

        var color = diagnostic.Severity switch { AssemblySeverity.Error => "1;31", AssemblySeverity.Warning => "1;33", _ => "1;36" };
        var start = diagnostic.Location.ToString() is { Length: > 0 } place ? place.Length + 2 : 0;
        var end = line.IndexOf(':', start);
        return Paint(line[..start], "1") + Paint(line[start..end], color) + line[end..] + "\n" + Excerpt(diagnostic, color);
    }

    private string Excerpt(AssemblyDiagnostic diagnostic, string color)
    {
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
        var marks = new StringBuilder().AppendJoin(string.Empty, shown.Take(column - first).Select(c => c == '\t' ? c : ' '));
        marks.Append(Paint("^" + new string('~', Math.Max(0, Math.Min(location.Length, shown.Length - marks.Length) - 1)), color));
        var number = Numerals.Decimal(location.Line).PadLeft(5);
        return $"{number} | {shown}\n{new string(' ', number.Length)} | {marks}\n";
    }

    private SourceText? Reread(string path)
    {
        if (!files.TryGetValue(path, out var text))
        {
            files[path] = text = new Sources.IncludeResolver([], readsDisk: true).Resolve(path, string.Empty);
        }

        return text;
    }

    private string Paint(string text, string color) => channel.HasColor && text.Length > 0 ? $"\e[{color}m{text}\e[0m" : text;
}
