using System.ComponentModel;

namespace AsmDsl.Building;

/// <summary>A register as C# names it. It is meant for generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRegisterName
{
    /// <summary>The name of the set of registers that it is one of.</summary>
    string Kind { get; }

    /// <summary>The register as assembly source spells it.</summary>
    string Spelling { get; }
}
