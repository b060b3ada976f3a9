namespace AsmDsl.Verification.Paths;

/// <summary>A call that has not returned. It guides the order in which paths run, and nothing depends on its being right.</summary>
internal sealed record CallChain(CallChain? Caller, ulong ReturnAddress)
{
    public int Depth { get; } = 1 + (Caller?.Depth ?? 0);
}
