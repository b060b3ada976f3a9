using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.M68000;

/// <summary>One mnemonic that stands for several encodings, as ADD does for ADDQ, ADDA and ADDI. The modes of its two operands choose.</summary>
internal sealed class FormChoice(AddressingModes modes)
{
    private readonly List<(ModeSet Source, ModeSet Destination, Form Form, bool IsQuick)> candidates = [];

    /// <summary>Adds an encoding, after those that are preferred to it. An operand of it that has no modes takes the parts of the mode that was written.</summary>
    public FormChoice Or(ModeSet source, ModeSet destination, Form form)
    {
        candidates.Add((source, destination, form, false));
        return this;
    }

    /// <summary>Adds an encoding for an immediate that is known, on reaching the statement, to fit the form's first operand.</summary>
    public FormChoice OrQuick(ModeSet destination, Form form)
    {
        candidates.Add((ModeSet.Immediate, destination, form, true));
        return this;
    }

    public void Expand(Layout layout, Statement statement)
    {
        var (source, destination) = (statement.Arguments[0], statement.Arguments[1]);
        var (from, to) = (KindOf(statement, 0), KindOf(statement, 1));
        var sources = ModeSet.None;
        foreach (var candidate in candidates.Where(candidate => (candidate.Destination & to) != 0))
        {
            sources |= candidate.Source;
            if ((candidate.Source & from) != 0 && (!candidate.IsQuick || FitsQuick(layout, source, (ValueOperand)candidate.Form.Operands[0])))
            {
                var arguments = new List<Argument>();
                foreach (var argument in statement.Arguments)
                {
                    arguments.AddRange(argument.Payload is ModeUse use && candidate.Form.Operands[arguments.Count] is not ModeOperand ? use.Parts : [argument]);
                }

                layout.Add(new Statement(candidate.Form, [.. arguments], statement.Span));
                return;
            }
        }

        if (from != ModeSet.None && to != ModeSet.None)
        {
            var (blamed, where, allowed) = sources == ModeSet.None
                ? (destination, "as its destination", candidates.Aggregate(ModeSet.None, (all, candidate) => all | candidate.Destination))
                : (source, "as the source for this destination", sources);
            layout.Diagnostics.Report(
                Rules.IllegalOperand, blamed.Span,
                $"{statement.Form.Mnemonic} does not allow {((ModeUse)blamed.Payload).Mode.Summary} {where}; it allows {modes.Spell(allowed)}");
        }

        layout.AddUnknown(statement.Span);
    }

    // As in EASy68K, a size after the value asks for the full-length encoding.
    private static bool FitsQuick(Layout layout, Argument immediate, ValueOperand field) =>
        layout.TryConstant(((ModeUse)immediate.Payload).Parts[0]) is { } value
        && field.Wrap(value) >= field.Minimum && field.Wrap(value) <= Math.Min(field.Maximum, sbyte.MaxValue)
        && immediate.Span.Text is not [.., '.', 'L' or 'l' or 'W' or 'w'];

    private ModeSet KindOf(Statement statement, int index) =>
        statement.Form.Operands[index] is not ModeOperand ? ModeSet.RegisterList
        : statement.Arguments[index].Payload is ModeUse use ? modes.KindOf(use.Mode)
        : ModeSet.None;
}
