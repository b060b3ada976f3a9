namespace AsmDsl.Compiler.Tests.Support;

/// <summary>Small programs that several tests use.</summary>
internal static class Snippets
{
    public const string SparcHeader = "! @machine sparc\n";
    public const string Wi11Header = "; @machine wi11\n";

    /// <summary>An annotated SPARC file whose routine <c>Add</c> adds a constant.</summary>
    public static string Adder(string addend) => $"{SparcHeader}! @routine int Add(int n)\nadd: retl\n add %o0, {addend}, %o0\n";
}
