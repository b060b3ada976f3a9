using static AsmDsl.AssemblySeverity;

namespace AsmDsl.Diagnostics;

// Builders that the compiler evaluates.
internal static partial class Rules
{
    public static readonly Rule NotEvaluable = new("ASM4101", Error, "Define uses C# that cannot be evaluated at build time");
    public static readonly Rule DefineFails = new("ASM4102", Error, "Define throws or does not finish");

    // Nothing reports this, but a released id stays known.
    public static readonly Rule FixableError = new("ASM4103", Info, "An error in Define has a code fix");
}
