namespace AsmDsl.Execution;

/// <summary>An argument or result as the machine sees it. An address is an integer as wide as a word.</summary>
internal readonly record struct ValueShape(int Width, bool IsFloat = false);
