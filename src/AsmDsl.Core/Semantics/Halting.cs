namespace AsmDsl.Semantics;

/// <summary>Whether a service ends the run.</summary>
internal enum Halting
{
    Never,
    Sometimes,
    Always,
}
