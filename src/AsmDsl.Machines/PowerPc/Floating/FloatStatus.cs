namespace AsmDsl.Machines.PowerPc;

/// <summary>The exceptions of FPSCR, each in its place there.</summary>
[Flags]
internal enum FloatStatus
{
    None = 0,
    InvalidConversion = 1 << 8,
    InvalidRoot = 1 << 9,
    InvalidOnRequest = 1 << 10,
    InvalidComparison = 1 << 19,
    InfinityTimesZero = 1 << 20,
    ZeroOverZero = 1 << 21,
    InfinityOverInfinity = 1 << 22,
    InfinityLessInfinity = 1 << 23,
    SignalingNan = 1 << 24,
    Inexact = 1 << 25,
    ZeroDivide = 1 << 26,
    Underflow = 1 << 27,
    Overflow = 1 << 28,

    Invalid = InvalidConversion | InvalidRoot | InvalidOnRequest | InvalidComparison | InfinityTimesZero | ZeroOverZero
        | InfinityOverInfinity | InfinityLessInfinity | SignalingNan,

    All = Invalid | Inexact | ZeroDivide | Underflow | Overflow,
}
