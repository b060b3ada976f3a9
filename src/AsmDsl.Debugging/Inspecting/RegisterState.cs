using System.Numerics;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Debugging;

/// <summary>A register as it was at one stop.</summary>
/// <param name="Register">The register.</param>
/// <param name="Value">Its bits, or the integer itself if it is unbounded.</param>
/// <param name="Brief">Its value in hex, or in decimal if it is unbounded.</param>
/// <param name="Full">Its value in decimal and in hex.</param>
internal sealed record RegisterState(Register Register, BigInteger Value, string Brief, string Full)
{
    /// <summary>Whether it differs from the stop before.</summary>
    public bool HasChanged { get; private init; }

    /// <summary>Reads every register that a programmer knows of, and marks those that differ from an earlier reading.</summary>
    public static List<RegisterState> ReadAll(Processor processor, IReadOnlyList<RegisterState>? earlier = null)
    {
        var states = new List<RegisterState>();
        foreach (var register in processor.Machine.Registers.All.Where(register => register.Role != RegisterRole.Hidden))
        {
            var state = Read(processor, register);
            var hasChanged = earlier is not null && earlier[states.Count].Value != state.Value;
            states.Add(state with { HasChanged = hasChanged });
        }

        return states;
    }

    public static RegisterState Read(Processor processor, Register register)
    {
        var bits = processor.Peek(register);
        var full = new StateFormatter(processor).Value(bits, register.Width);
        if (register.Width == Bits.Unbounded)
        {
            return new RegisterState(register, processor.DecodeInteger(bits), full, full);
        }

        var hex = Numerals.Hex(bits, (register.Width + 3) / 4);
        if (register.Role == RegisterRole.Float)
        {
            full = $"{ValueFormatter.Real(processor.Machine, bits, register.Width)} (0x{hex})";
        }

        return new RegisterState(register, bits, hex, full);
    }

    public override string ToString() => $"{Register} = {Full}";
}
