using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions of math.h.</summary>
internal static class CMath
{
    public static CFunction[] Functions() =>
    [
        Unary("sqrt", Math.Sqrt), Unary("fabs", Math.Abs), Unary("floor", Math.Floor), Unary("ceil", Math.Ceiling),
        Unary("exp", Math.Exp), Unary("log", Math.Log), Unary("log10", Math.Log10),
        Unary("sin", Math.Sin), Unary("cos", Math.Cos), Unary("tan", Math.Tan),
        Unary("asin", Math.Asin), Unary("acos", Math.Acos), Unary("atan", Math.Atan),
        new("sqrtf", [CTypes.Float], CTypes.Float, c => (uint)HostFloat.RootSingle(c.SingleBits(), 0, 0)),
        CFunction.Real("atan2", 2, c => Math.Atan2(c.Double(), c.Double())),
        CFunction.Real("pow", 2, c => Math.Pow(c.Double(), c.Double())),
        CFunction.Real("fmod", 2, c => c.Double() % c.Double()),
    ];

    /// <summary>Those that came after the first release, and so have later numbers.</summary>
    public static CFunction[] LaterFunctions() =>
    [
        Unary("sinh", Math.Sinh), Unary("cosh", Math.Cosh), Unary("tanh", Math.Tanh), Unary("trunc", Math.Truncate),
        Unary("rint", Math.Round), Unary("round", value => Math.Round(value, MidpointRounding.AwayFromZero)),
    ];

    private static CFunction Unary(string name, Func<double, double> function) => CFunction.Real(name, 1, c => function(c.Double()));
}
