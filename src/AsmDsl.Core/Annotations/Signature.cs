namespace AsmDsl.Annotations;

/// <summary>The C# face of a routine. It has no result if it is <c>void</c>.</summary>
internal sealed record Signature(string Name, IReadOnlyList<SignatureValue> Parameters, SignatureValue? Result);
