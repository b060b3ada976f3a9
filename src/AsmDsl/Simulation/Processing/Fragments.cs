using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>
/// A fragment is IR that belongs to no instruction, such as the link of a test's call or the write to a status word.
/// <see cref="Processor.RunFragment"/> runs one. These are the operations by which it takes its one argument and gives its result.
/// </summary>
internal static class Fragments
{
    private static readonly Service TakeArgument = new("argument", (state, _, _) => ((Processor)state).FragmentValue);
    private static readonly Service GiveResult = new("result", (state, value, _) => ((Processor)state).FragmentValue = value);

    public static Value Argument(IrBuilder e, int width) => e.Call(TakeArgument, resultWidth: width);

    public static void Return(IrBuilder e, Value result) => e.Call(GiveResult, result);
}
