using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Tables;
using AsmDsl.Isa;

namespace AsmDsl.Describing.Operands;

/// <summary>An operand of a description.</summary>
/// <param name="operand">How it is read, encoded and printed.</param>
/// <param name="value">What it is in a meaning.</param>
internal sealed class DescribedOperand(Operand operand, Typed value)
{
    public Operand Operand => operand;

    public Typed Value => value;

    /// <summary>The bits that its field may hold, or null if it may hold any.</summary>
    public Cube[]? Accepted { get; init; }

    /// <summary>The number by which a row's bits column calls the lowest bit of its field.</summary>
    public int LowestBit { get; init; }

    /// <summary>The operations that its longest mode adds to a meaning.</summary>
    public int Operations { get; init; }

    /// <summary>The tables of modes that are open at once inside it.</summary>
    public int Nesting { get; init; }

    /// <summary>The modes that it decodes, with what each stands for.</summary>
    public (string Name, Typed Value)[] Modes { get; init; } = [];

    public bool IsLiteral { get; init; }

    /// <summary>Whether it is measured from the end of its own field, which must then be in one piece.</summary>
    public bool IsFromField { get; init; }

    /// <summary>The name of the first of its modes of which something is true.</summary>
    public string? ModeThat(Predicate<Typed> test) => Array.Find(Modes, mode => test(mode.Value)).Name;
}
