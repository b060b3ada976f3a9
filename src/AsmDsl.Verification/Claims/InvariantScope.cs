using System.Globalization;

namespace AsmDsl.Verification.Claims;

/// <summary>Makes the numbers that a claim formats look the same on every computer.</summary>
internal sealed class InvariantScope : IDisposable
{
    private readonly CultureInfo outer = CultureInfo.CurrentCulture;

    public InvariantScope() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose() => CultureInfo.CurrentCulture = outer;
}
