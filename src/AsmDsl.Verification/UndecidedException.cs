namespace AsmDsl.Verification;

/// <summary>Something stands in the way of deciding a claim, or of following a path. The message is the reason that users see.</summary>
internal sealed class UndecidedException(string reason) : Exception(reason);
