using System.Diagnostics.CodeAnalysis;

namespace AsmDsl;

/// <summary>What <see cref="Assembler"/> made of a program.</summary>
public sealed class AssemblyResult
{
    internal AssemblyResult(ProgramImage? image, IReadOnlyList<AssemblyDiagnostic> diagnostics)
    {
        Image = image;
        Diagnostics = diagnostics;
    }

    /// <summary>The program, or null if it has errors.</summary>
    public ProgramImage? Image { get; }

    /// <summary>Every error, warning and hint, by file and position.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Diagnostics { get; }

    /// <summary>Whether the program has no errors.</summary>
    [MemberNotNullWhen(true, nameof(Image))]
    public bool Succeeded => Image is not null;

    /// <summary>The program, for callers that expect it to be right.</summary>
    /// <exception cref="AssemblyException">The program has errors.</exception>
    public ProgramImage GetImageOrThrow() => Image ?? throw new AssemblyException(Diagnostics);
}
