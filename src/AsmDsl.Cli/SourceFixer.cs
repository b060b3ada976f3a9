using System.Text;
using AsmDsl.Analysis;
using AsmDsl.Parsing;

namespace AsmDsl.Cli;

/// <summary>Makes fixes in source files, each in the encoding that it has.</summary>
internal static class SourceFixer
{
    /// <summary>Rewrites the files, all or none, and returns what that has mended.</summary>
    public static List<AssemblyDiagnostic> Apply(IEnumerable<AssemblySource> sources, IReadOnlyList<AssemblyDiagnostic> diagnostics, Dialect dialect, Channel output)
    {
        var all = new List<AssemblyDiagnostic>();
        using var files = new OutputFiles([], output);
        foreach (var source in sources.DistinctBy(source => Path.GetFullPath(source.Name)))
        {
            var (text, mended) = TextFixes.Apply(source.Text, diagnostics, dialect);
            if (mended.Count > 0)
            {
                files.Add(source.Name, Encode(source, text));
                all.AddRange(mended);
            }
        }

        files.Commit();
        return all;
    }

    /// <summary>Finds the encoding in which the old text is in the file, and so keeps the marks before and after it too.</summary>
    private static byte[] Encode(AssemblySource source, string text)
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, CodePagesEncodingProvider.Instance.GetEncoding(1252)!];
        var content = source.Content.AsSpan();
        foreach (var encoding in encodings)
        {
            var old = encoding.GetBytes(source.Text.Text);
            var start = content.StartsWith(encoding.Preamble) && encoding.Preamble.Length > 0
                ? encoding.Preamble.Length : content.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0;
            if (content[start..].StartsWith(old))
            {
                return [.. content[..start], .. encoding.GetBytes(text), .. content[(start + old.Length)..]];
            }
        }

        throw new UsageException($"cannot rewrite '{source.Name}' without changing characters that are not valid in its encoding; save it as UTF-8");
    }
}
