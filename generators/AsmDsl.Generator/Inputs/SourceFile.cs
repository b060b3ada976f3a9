using System.Runtime.CompilerServices;
using System.Text;
using AsmDsl.Annotations;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using SourceText = AsmDsl.Text.SourceText;

namespace AsmDsl.Generator.Inputs;

/// <summary>One version of an additional file. It is read only when somebody needs it, and then only once.</summary>
internal sealed class SourceFile
{
    // Roslyn makes a new AdditionalText for each version of a file, so an entry never goes stale, and it dies with its key.
    private static readonly ConditionalWeakTable<AdditionalText, SourceFile> Known = new();

    // Other tools' additional files, which are not searched for @machine: merely reading a binary one fails the build.
    private static readonly HashSet<string> ForeignExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ".axaml", ".baml", ".bin", ".bmp", ".config", ".cs", ".cshtml", ".css", ".dat", ".db", ".dll", ".editorconfig", ".elf", ".exe",
        ".gif", ".globalconfig", ".gz", ".html", ".ico", ".jpeg", ".jpg", ".js", ".json", ".md", ".mp3", ".o", ".otf", ".pdf", ".png",
        ".proto", ".razor", ".resources", ".resx", ".snk", ".so", ".svg", ".ttf", ".wasm", ".wav", ".webp", ".winmd", ".woff", ".woff2",
        ".xaml", ".xlsx", ".xml", ".yaml", ".yml", ".zip",
    };

    private readonly AdditionalText source;
    private readonly Lazy<byte[]> content;
    private readonly Lazy<SourceText> text;
    private readonly Lazy<FileHeader> header;

    private SourceFile(AdditionalText source)
    {
        this.source = source;
        FullPath = FilePaths.Normalize(source.Path);
        content = new(ReadContent);
        text = new(() => SourceDecoder.Decode(Path, Content));
        header = new(() => MayBeAssembly ? FileHeader.Read(Text) : default);
    }

    /// <summary>The path as the compiler was given it.</summary>
    public string Path => source.Path;

    /// <summary>The path in the form in which paths are compared.</summary>
    public string FullPath { get; }

    public bool IsDescription => FullPath.EndsWith(".machine", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it may be searched for annotations.</summary>
    public bool MayBeAssembly => !IsDescription && !ForeignExtensions.Contains(FilePaths.Extension(FullPath));

    public byte[] Content => content.Value;

    public SourceText Text => text.Value;

    public FileHeader Header => header.Value;

    public Location Start => Locate(new SourceLocation(Path, 1, 1));

    public static SourceFile Of(AdditionalText source) => Known.GetValue(source, key => new SourceFile(key));

    /// <summary>A place in the file as Roslyn describes one, cut to fit its line.</summary>
    public Location Locate(SourceLocation location)
    {
        var line = Math.Max(1, Math.Min(location.Line, Text.LineCount));
        var span = Text.Line(line);
        var column = Math.Min(Math.Max(location.Column - 1, 0), span.Length);
        var length = Math.Min(location.Length, span.Length - column);
        var start = new LinePosition(line - 1, column);
        var end = new LinePosition(line - 1, column + length);
        return Location.Create(Path, new TextSpan(span.Start + column, length), new LinePositionSpan(start, end));
    }

    // Roslyn has decoded the file already, and takes UTF-16 without a mark for UTF-8.
    // Going back to bytes lets one decoder decide everywhere.
    private byte[] ReadContent()
    {
        var decoded = source.GetText();
        var encoding = decoded?.Encoding is { IsSingleByte: true } legacy ? legacy : Encoding.UTF8;
        return encoding.GetBytes(decoded?.ToString() ?? string.Empty);
    }
}
