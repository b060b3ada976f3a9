namespace AsmDsl.M68000;

public sealed partial class M68000Operand
{
    /// <summary><c>#value</c>: a number is an immediate. For memory at a numeric address use <see cref="Absolute"/>.</summary>
    public static implicit operator M68000Operand(long value) => Immediate(value);

    /// <summary><c>label</c>: a label, or arithmetic on one, names the memory there. For its address use <see cref="Immediate"/>.
    /// A plain number is an immediate.</summary>
    public static implicit operator M68000Operand(AsmValue value) =>
        Building.Required.Operand(value).Leaf is null ? Absolute(value) : Immediate(value);

    /// <summary><c>label</c>: the memory at the label of this name.</summary>
    public static implicit operator M68000Operand(string label) => Absolute(label);
}
