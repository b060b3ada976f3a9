using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Rewrites a program's IR to keep hidden state beside the machine's own. It is all that the processor knows of checks.</summary>
internal interface IInstrumentation
{
    /// <summary>The number of register slots, the machine's own included.</summary>
    int SlotCount { get; }

    /// <summary>The hidden spaces, which are numbered after the machine's own.</summary>
    IReadOnlyList<ImagePages> Spaces { get; }

    /// <summary>Rewrites some IR.</summary>
    /// <param name="ops">The plain IR.</param>
    /// <param name="instruction">The instruction that it is the meaning of, or null for a fragment.</param>
    /// <param name="fetchesItself">Whether its first load reads the instruction's own bits, because the program rewrites them.</param>
    Op[] Instrument(Op[] ops, DecodedInstruction? instruction, bool fetchesItself);

    /// <summary>Sets up the hidden state of a new machine, and makes what will keep it up to date.</summary>
    IAccessMonitor CreateMonitor(Processor processor, Span<ulong> slots);
}
