namespace AsmDsl.Semantics;

/// <summary>All that a service does, so that a proof can pass a value through it without knowing the value.</summary>
/// <param name="Action">What it does.</param>
/// <param name="Register">Where the value is, if it is not the service's first operand or its result.</param>
/// <param name="Suffix">What it writes after the value.</param>
internal sealed record ServiceModel(ServiceAction Action, Register? Register = null, string Suffix = "");
