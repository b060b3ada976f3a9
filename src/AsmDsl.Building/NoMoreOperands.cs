using System.ComponentModel;

namespace AsmDsl;

/// <summary>
/// Ends the operands of a builder's method, so that one too many is not taken for the caller's file or line. Never pass it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct NoMoreOperands;
