namespace AsmDsl;

/// <summary>A program could not be assembled.</summary>
public sealed class AssemblyException : Exception
{
    internal AssemblyException(IReadOnlyList<AssemblyDiagnostic> diagnostics)
        : base(string.Join("\n", diagnostics.Where(diagnostic => diagnostic.Severity != AssemblySeverity.Info)))
    {
        Diagnostics = diagnostics;
    }

    /// <summary>Every error, warning and hint about the program.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Diagnostics { get; }
}
