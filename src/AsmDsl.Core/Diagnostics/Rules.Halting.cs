namespace AsmDsl.Diagnostics;

// For machines whose programs can end only by a halt.
internal static partial class Rules
{
    public static readonly Rule NoHalt = new("ASM3020", AssemblySeverity.Warning, "Program has no halt");
}
