namespace AsmDsl.Semantics;

/// <summary>What a floating-point datum is.</summary>
internal enum FloatKind
{
    Finite,
    Infinite,
    SignalingNan,
    QuietNan,
}
