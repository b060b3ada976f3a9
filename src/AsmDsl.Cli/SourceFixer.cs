using System.Text;
using AsmDsl.Analysis;
using AsmDsl.Parsing;

namespace AsmDsl.Cli;

/// <summary>Makes fixes in source files, each in the encoding that it has.</summary>
internal static class SourceFixer
{
    /// <summary>Rewrites the files, all or none, and returns what that has mended.</summary>
    public static List<AssemblyDiagnostic> Apply(
        IEnumerable<AssemblySource> sources, IReadOnlyList<AssemblyDiagnostic> diagnostics, Dialect dialect, Channel output)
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
        var windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, windows1252];
        var content = source.Content.AsSpan();
        foreach (var encoding in encodings)
        {
            var old = encoding.GetBytes(source.Text.Text);
            var start = ByteOrderMarkLength(content, encoding);
            if (content[start..].StartsWith(old))
            {
                return [.. content[..start], .. encoding.GetBytes(text), .. content[(start + old.Length)..]];
            }
        }

        throw new UsageException(
            $"cannot rewrite '{source.Name}' without changing characters that are not valid in its encoding; save it as UTF-8");
    }

    private static int ByteOrderMarkLength(ReadOnlySpan<byte> content, Encoding encoding)
    {
        if (encoding.Preamble.Length > 0 && content.StartsWith(encoding.Preamble))
        {
            return encoding.Preamble.Length;
        }

        // A file may have the mark of UTF-8 and yet be in another encoding.
        return content.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
    }
}
