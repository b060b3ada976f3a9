using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>A register as it was at one stop.</summary>
/// <param name="Register">The register.</param>
/// <param name="Brief">Its value in hex, or in decimal if it has no fixed width.</param>
/// <param name="Full">Its value in decimal and in hex.</param>
/// <param name="Identity">What is compared to find changes. The bits of a large integer are only a handle.</param>
internal sealed record RegisterState(Register Register, string Brief, string Full, System.Numerics.BigInteger Identity)
{
    /// <summary>Whether it differs from the stop before.</summary>
    public bool HasChanged { get; private init; }

    public static List<RegisterState> ReadAll(Processor processor, IReadOnlyList<RegisterState>? earlier = null) =>
    [
        .. processor.Machine.Registers.All.Where(register => register.Role != RegisterRole.Hidden)
            .Select(register => Read(processor, register))
            .Select((state, i) => state with { HasChanged = earlier is not null && earlier[i].Identity != state.Identity }),
    ];

    public static RegisterState Read(Processor processor, Register register)
    {
        var bits = processor.Peek(register);
        var full = new StateFormatter(processor).Value(bits, register.Width);
        if (register.Width == Bits.Unbounded)
        {
            return new RegisterState(register, full, full, processor.DecodeInteger(bits));
        }

        var hex = Numerals.Hex(bits, (register.Width + 3) / 4);
        return new RegisterState(register, hex, register.Role == RegisterRole.Float ? $"{MemoryCommands.Real(processor, bits, register.Width)} (0x{hex})" : full, bits);
    }

    public override string ToString() => $"{Register} = {Full}";
}
