using System.ComponentModel;
using AsmDsl.Building;
using AsmDsl.Isa;

namespace AsmDsl;

/// <summary>An operand in one of its addressing modes. Each machine has its own kinds.</summary>
public abstract class AsmOperand
{
    /// <summary>The <see cref="Selector"/> of an operand that came from an implicit conversion.</summary>
    internal const string Implicit = "";

    /// <summary>Makes an operand. It is meant for generated code.</summary>
    /// <param name="table">The name of its set of modes.</param>
    /// <param name="selector">The mode's name or operator; empty for an implicit conversion.</param>
    /// <param name="parts">The mode's operands, flags last.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected AsmOperand(string table, string selector, object[] parts)
    {
        Table = table;
        Selector = selector;
        Parts = Required.Operands(parts);
    }

    internal string Table { get; }

    /// <summary>The mode's name, its operator, or <see cref="Implicit"/>.</summary>
    internal string Selector { get; }

    /// <summary>The mode's operands, flags last.</summary>
    internal object[] Parts { get; }

    internal bool Selects(Mode mode)
    {
        var isNamed = Selector == Implicit ? mode.IsImplicit : Selector == mode.Name || Selector == mode.Operator;
        return isNamed && !mode.IsTextOnly;
    }
}
