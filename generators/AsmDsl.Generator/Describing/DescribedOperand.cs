namespace AsmDsl.Generator.Describing;

/// <summary>An operand of a described machine in one of its modes, as the interpreter holds it.</summary>
internal sealed class DescribedOperand(string type, string table, string selector, object[] parts) : AsmOperand(table, selector, parts)
{
    /// <summary>The name of its C# type.</summary>
    public string Type => type;
}
