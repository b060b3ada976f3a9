namespace AsmDsl.Generator.Builders;

/// <summary>Thrown through real library code, when it asks a value for something that the interpreter cannot answer exactly.</summary>
internal sealed class NotModelledException : Exception;
