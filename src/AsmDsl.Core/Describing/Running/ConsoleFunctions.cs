using AsmDsl.Describing.Meanings;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Running;

/// <summary>The functions with which meanings reach the console.</summary>
internal static class ConsoleFunctions
{
    private static readonly Service PrintNumber = new("print_number", (state, value, _) =>
    {
        state.Host.Write(Numerals.Decimal((long)value));
        return 0;
    });

    public static void AddTo(Dictionary<string, Func<Invocation, Typed>> functions) => functions["print_number"] = call =>
    {
        var number = call.RequireCount(1).Number(0);
        return Typed.Statement(frame => frame.Builder.Call(PrintNumber, number.Lift(frame)));
    };
}
