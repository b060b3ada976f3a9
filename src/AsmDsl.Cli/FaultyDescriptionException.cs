using AsmDsl.Sources;

namespace AsmDsl.Cli;

/// <summary>The machine that a command needs is in a description that has mistakes.</summary>
internal sealed class FaultyDescriptionException(DescriptionFile file)
    : Exception($"{file.Source.Name} has mistakes: {file.Mistakes.Sorted()[0]}")
{
    public DescriptionFile File { get; } = file;
}
