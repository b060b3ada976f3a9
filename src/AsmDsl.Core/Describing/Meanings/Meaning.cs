using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>Checked statements that stand outside any instruction.</summary>
/// <param name="body">The statements.</param>
/// <param name="parameters">The keys under which they look for their arguments among a frame's locals.</param>
internal sealed class Meaning(Typed body, object[] parameters)
{
    /// <summary>Records the statements, and gives their value if they have one.</summary>
    /// <param name="builder">Where they are recorded.</param>
    /// <param name="counter">What <c>pc</c>, <c>here</c> and <c>next</c> read as.</param>
    /// <param name="arguments">A value of the declared width for each parameter.</param>
    public Value Run(IrBuilder builder, Value counter, params Value[] arguments)
    {
        var frame = new Frame(builder, counter);
        for (var i = 0; i < parameters.Length; i++)
        {
            frame.Locals[parameters[i]] = arguments[i];
        }

        var result = body.Lift(frame);
        frame.Finish();
        return result;
    }
}
