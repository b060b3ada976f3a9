using static AsmDsl.AssemblySeverity;

namespace AsmDsl.Diagnostics;

// Mistakes in a .machine file.
internal static partial class Rules
{
    public static readonly Rule DescriptionSyntax = new("ASM5001", Error, "Syntax error in a machine description");
    public static readonly Rule UnknownName = new("ASM5002", Error, "Unknown name in a machine description");
    public static readonly Rule DeclaredTwice = new("ASM5003", Error, "Declared twice in a machine description");
    public static readonly Rule WidthsDisagree = new("ASM5004", Error, "Widths do not agree");
    public static readonly Rule UnaccountedBits = new("ASM5005", Error, "Bits are unaccounted for");
    public static readonly Rule OverlappingEncodings = new("ASM5006", Error, "Encodings overlap");
    public static readonly Rule ImpossibleDescription = new("ASM5007", Error, "Description asks for something that cannot be");
    public static readonly Rule DescriptionLimit = new("ASM5008", Error, "Description exceeds a limit");
    public static readonly Rule DescriptionFormat = new("ASM5009", Error, "Format of the description is missing or too new");
}
