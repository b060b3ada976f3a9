using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Inputs;

/// <summary>Something that the user wrote, and where.</summary>
internal sealed record Written(string Text, Location Location);

/// <summary>An additional file, with the machine and class that its annotations or else its item metadata give.</summary>
internal sealed record ProjectFile(SourceFile Source, Written? Machine, Written? Class)
{
    public static ProjectFile Read(AdditionalText text, AnalyzerConfigOptionsProvider options)
    {
        var source = SourceFile.Of(text);
        var metadata = options.GetOptions(text);
        return new ProjectFile(source, Choose(source.Header.Machine, "Machine"), Choose(source.Header.Class, "Class"));

        Written? Choose(SourceSpan? annotation, string key) =>
            annotation is { } span ? new Written(span.Text, source.Locate(span.Location))
            : metadata.TryGetValue($"build_metadata.AdditionalFiles.{key}", out var value) && value.Trim() is { Length: > 0 } given ? new Written(given, source.Start)
            : null;
    }
}
