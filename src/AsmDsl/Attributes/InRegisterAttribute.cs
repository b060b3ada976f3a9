namespace AsmDsl;

/// <summary>Names the register that carries a parameter or the result of a <see cref="RoutineAttribute"/> method.</summary>
/// <param name="name">The register as the machine's assembly language spells it, such as <c>R1</c> or <c>%o2</c>.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.ReturnValue, Inherited = false)]
public sealed class InRegisterAttribute(string name) : Attribute
{
    /// <summary>The register's name.</summary>
    public string Name { get; } = name;
}
