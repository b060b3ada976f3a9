using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// A field that no text gives directly. A synthetic works it out from the operands that users write, and disassembly writes those.
/// </summary>
/// <param name="name">Its name on the reference card.</param>
/// <param name="width">Its width in bits.</param>
/// <param name="summary">What it is.</param>
/// <param name="format">The operands that give some bits; null if none do.</param>
internal sealed class PackedOperand(string name, int width, string summary, Func<int, string?> format)
    : ValueOperand(name, width, 0, (1L << width) - 1, summary)
{
    public override object? Read(Scanner scanner) => null;

    public override bool Accepts(ulong raw) => format((int)raw) is not null;

    public override string Format(long value, Disassembler disassembler) => format((int)value)!;
}
