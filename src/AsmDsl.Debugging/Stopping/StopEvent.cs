namespace AsmDsl.Debugging;

/// <summary>How a command that moves the program came to stop. The <see cref="Debugger"/> says where the program now is.</summary>
/// <param name="Reason">Why it stopped.</param>
/// <param name="Hit">The breakpoint or watchpoint, if that is the reason.</param>
/// <param name="Store">What was written to memory, such as <c>[total] = 6</c>, if the command took a single step.</param>
internal sealed record StopEvent(StopReason Reason, StopPointHit? Hit = null, string? Store = null);
