using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Inputs;

/// <summary>An additional file, with the machine and class that its annotations or else its item metadata give.</summary>
internal sealed record ProjectFile(SourceFile Source, Written? Machine, Written? Class)
{
    public static ProjectFile Read(AdditionalText text, AnalyzerConfigOptionsProvider options)
    {
        var source = SourceFile.Of(text);
        if (source.IsDescription)
        {
            return new ProjectFile(source, null, null);
        }

        var metadata = options.GetOptions(text);
        var machine = FromAnnotation(source, source.Header.Machine) ?? FromMetadata(source, metadata, "Machine");
        var className = FromAnnotation(source, source.Header.Class) ?? FromMetadata(source, metadata, "Class");
        return new ProjectFile(source, machine, className);
    }

    private static Written? FromAnnotation(SourceFile source, SourceSpan? annotation) =>
        annotation is { } span ? new Written(span.Text, source.Locate(span.Location)) : null;

    // Of several items for one file, the compiler passes on only the last one's metadata. So AsmDsl.props copies each name to
    // an item of its own.
    private static Written? FromMetadata(SourceFile source, AnalyzerConfigOptions metadata, string name)
    {
        foreach (var itemType in new[] { $"AsmDsl{name}", "AdditionalFiles" })
        {
            if (metadata.TryGetValue($"build_metadata.{itemType}.{name}", out var value) && !string.IsNullOrWhiteSpace(value))
            {
                return new Written(value.Trim(), source.Start);
            }
        }

        return null;
    }
}
