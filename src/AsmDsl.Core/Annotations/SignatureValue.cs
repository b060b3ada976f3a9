namespace AsmDsl.Annotations;

/// <summary>A parameter or result.</summary>
/// <param name="Type">Its type.</param>
/// <param name="Name">A parameter's name; empty for a result.</param>
/// <param name="Register">The register named for it, or null to follow the calling convention.</param>
internal sealed record SignatureValue(CarriedType Type, string Name, string? Register);
