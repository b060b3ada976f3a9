using AsmDsl.Building;

namespace AsmDsl.Generator.Describing;

/// <summary>A register of a described machine, as the interpreter holds it. <paramref name="Type"/> names its C# type.</summary>
internal sealed record DescribedRegister(string Type, string Kind, string Spelling) : IRegisterName
{
    public override string ToString() => Spelling;
}
