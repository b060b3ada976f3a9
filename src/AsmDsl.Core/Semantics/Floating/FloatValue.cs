namespace AsmDsl.Semantics;

/// <summary>A floating-point result in the IR, and its five bits of <see cref="FloatExceptions"/>. An unused one is not computed.</summary>
internal readonly record struct FloatValue(Value Bits, Value Raised)
{
    private static readonly Intrinsic News = new("floating-point arithmetic", Unchanged) { Shortcut = Nothing };

    /// <summary>
    /// The exceptions, for sticky bits and traps. Most programs are inexact early, and then nothing that an
    /// <see cref="Intrinsic.Shortcut"/> can raise is news. So compiled code need not work the exceptions out at all.
    /// </summary>
    /// <param name="isInexactIdle">Whether it would change nothing to be told that the result is inexact.</param>
    public Value NewExceptions(Value isInexactIdle) =>
        Raised.IsConstant ? Raised : Value.Apply(News, Raised.Width, Raised, isInexactIdle, Bits);

    private static ulong Unchanged(ulong raised, ulong _1, ulong _2) => raised;

    private static Value? Nothing(IShortcutBuilder host, Value raised, Value isInexactIdle, Value bits)
    {
        if (!host.HasMade(bits))
        {
            return default;
        }

        host.Require(isInexactIdle);
        return Value.Of(0, raised.Width);
    }
}
