namespace AsmDsl;

/// <summary>A place in a running program.</summary>
/// <param name="Address">The address of the instruction.</param>
/// <param name="Label">The nearest label at or before it, if there is one.</param>
/// <param name="Location">Its source line.</param>
public sealed record CallFrame(long Address, string? Label, SourceLocation Location);
