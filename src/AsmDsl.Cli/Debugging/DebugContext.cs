using AsmDsl.Debugging;
using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>What a typed command works with: the engine, and the console on which it shows the result.</summary>
internal sealed record DebugContext(Debugger Debugger, DebugConsole Console)
{
    public Processor Processor => Debugger.Processor;

    public Machine Machine => Processor.Machine;

    public ExpressionEvaluator Expressions => Debugger.Expressions;

    public StateFormatter Formatter => new(Processor);

    /// <summary>The addresses that a word names: <c>FILE:LINE</c>, <c>:LINE</c>, or an expression.</summary>
    public ulong[] ResolvePlace(string word)
    {
        var colon = word.LastIndexOf(':');
        if (colon < 0)
        {
            return [Expressions.CodeAddress(word)];
        }

        var line = OptionValues.Number("a line", word[(colon + 1)..], 1, int.MaxValue);
        return Debugger.Code.AddressesOf(word[..colon], line, Processor.Pc);
    }
}
