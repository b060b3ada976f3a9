using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// The address of a load or store. Its field is P, W, the base register and then the offset. The meaning of a mode is the base plus
/// the offset, with no effects, so that an access that faults leaves the base as it was.
/// </summary>
internal sealed class AddressOperand(ArmCpu cpu, int offsetWidth, IReadOnlyList<Mode> modes)
    : ModeOperand("address", modes[0].Pattern!.Width, new ModeTable("Address", modes) { HasBareCommas = true }, "an address")
{
    public const string PreIndexed = "PreIndexed", PostIndexed = "PostIndexed", Label = "Label";

    /// <summary>The register that an argument writes its address back to, if it does.</summary>
    public static RegisterExpr? WrittenBack(in Argument argument) =>
        argument.Payload is ModeUse use && WritesBack(use.Mode) ? use.Parts[0].Payload as RegisterExpr : null;

    public int BaseOf(InstructionBuilder e) => (int)(e.BitsOf(this) >> offsetWidth) & 15;

    /// <summary>Makes an access, and then updates the base register if the mode asks for that.</summary>
    public void Access(InstructionBuilder e, Action<Value> access)
    {
        var mode = e.ModeOf(this);
        var sum = e[this];
        access(mode.Name == PostIndexed ? e[cpu.R[BaseOf(e)]] : sum);
        if (WritesBack(mode))
        {
            e[cpu.R[BaseOf(e)]] = sum;
        }
    }

    /// <summary>The argument that names the cells at a label.</summary>
    public Argument At(Argument label) => label with { Payload = new ModeUse(Array.Find(Modes, mode => mode.Name == Label)!, [label]) };

    private static bool WritesBack(Mode mode) => mode.Name is PreIndexed or PostIndexed;
}
