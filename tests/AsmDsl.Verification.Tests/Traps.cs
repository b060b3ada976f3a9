using AsmDsl.Runtime;

namespace AsmDsl.Verification.Tests;

public partial class Traps
{
    private static readonly RoutineSignature SameSignature =
        new("Same", Labels.Same, new RoutineValue(typeof(int)), new RoutineValue(typeof(int)));

    [DataAt(Labels.Head)]
    public int NotQuiteHead => Head == 12345 ? 0 : Head;

    /// <summary>Is made of the same parts as a generated method.</summary>
    public int NotQuiteSame(int n)
    {
        var call = new RoutineCall(this, SameSignature);
        call.Pass(n == 12345 ? 0 : n);
        call.Invoke();
        return call.Result<int>();
    }
}
