using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Names for the classes of operation that the compiler treats alike.</summary>
internal static class OpKinds
{
    /// <summary>Whether it works on unbounded integers, and so needs the interpreter if they are large.</summary>
    public static bool IsUnbounded(OpKind kind) => kind is >= OpKind.IntegerAdd and <= OpKind.IntegerLess;

    public static bool IsComparison(OpKind kind) => kind is OpKind.Equal or OpKind.LessSigned or OpKind.LessUnsigned;

    /// <summary>Whether its value depends on its operands alone, and not on where it stands among the effects.</summary>
    public static bool IsComputation(OpKind kind) => kind < OpKind.Read;
}
