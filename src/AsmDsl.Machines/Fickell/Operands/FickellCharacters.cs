using AsmDsl.Isa;

namespace AsmDsl.Machines.Fickell;

/// <summary>Up to four characters in single quotes.</summary>
internal sealed class FickellCharacters() : StringOperand("characters", "one to four characters")
{
    public override string Expected => "one to four characters in single quotes";
}
