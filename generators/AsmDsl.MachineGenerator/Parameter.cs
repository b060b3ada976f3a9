using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>A parameter of a generated method.</summary>
internal sealed record Parameter(string Type, string Name, string Summary, Operand Operand, string? Default = null)
{
    public string Identifier => Names.Escape(Name);

    public override string ToString() => Default is null ? $"{Type} {Identifier}" : $"{Type} {Identifier} = {Default}";
}
