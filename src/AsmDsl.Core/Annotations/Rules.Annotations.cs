using static AsmDsl.AssemblySeverity;

namespace AsmDsl.Diagnostics;

internal static partial class Rules
{
    public static readonly Rule BadAnnotation = new("ASM4001", Error, "Malformed annotation");
    public static readonly Rule UnknownMachine = new("ASM4002", Error, "Machine is unknown, missing or in conflict");
    public static readonly Rule UnboundMember = new("ASM4003", Error, "Routine or data has no suitable label");
    public static readonly Rule UnsupportedSignature = new("ASM4004", Error, "Machine cannot carry this type or register");
    public static readonly Rule BadName = new("ASM4005", Error, "Name cannot be used in C#");
    public static readonly Rule BadDeclaration = new("ASM4006", Error, "Declaration cannot be generated");
    public static readonly Rule MissingFile = new("ASM4007", Error, "Program file not found");
    public static readonly Rule MisspelledAnnotation = new("ASM4008", Warning, "Comment looks like a misspelled annotation");
    public static readonly Rule UnusedAnnotations = new("ASM4009", Warning, "Annotated file makes no class");
}
