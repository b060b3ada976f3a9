using System.ComponentModel;

namespace AsmDsl.Runtime;

/// <summary>An argument or result of a routine. For generated code.</summary>
/// <param name="type">Its C# type.</param>
/// <param name="register">The register that it travels in, or null to follow the machine's convention.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RoutineValue(Type type, string? register = null)
{
    internal Type Type => type;

    internal string? Register => register;
}
