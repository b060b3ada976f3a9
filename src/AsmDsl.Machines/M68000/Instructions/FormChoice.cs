using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.M68000;

/// <summary>One mnemonic for several encodings, as ADD is for ADDQ, ADDA and ADDI. The modes of its two operands choose.</summary>
internal sealed class FormChoice(AddressingModes modes)
{
    private readonly List<Candidate> candidates = [];

    /// <summary>Adds an encoding, after those that are preferred to it.</summary>
    public FormChoice Or(ModeSet source, ModeSet destination, Form form)
    {
        candidates.Add(new Candidate(source, destination, form, IsQuick: false));
        return this;
    }

    /// <summary>Adds an encoding for an immediate that is known, on reaching the statement, to fit the form's first operand.</summary>
    public FormChoice OrQuick(ModeSet destination, Form form)
    {
        candidates.Add(new Candidate(ModeSet.Immediate, destination, form, IsQuick: true));
        return this;
    }

    public void Expand(Layout layout, Statement statement)
    {
        var source = statement.Arguments[0];
        var sourceKind = KindOf(statement, 0);
        var destinationKind = KindOf(statement, 1);
        var allowedSources = ModeSet.None;
        foreach (var candidate in candidates.Where(candidate => (candidate.Destination & destinationKind) != 0))
        {
            allowedSources |= candidate.Source;
            var takesSource = (candidate.Source & sourceKind) != 0;
            if (takesSource && (!candidate.IsQuick || FitsQuick(layout, Immediate(), (ValueOperand)candidate.Form.Operands[0])))
            {
                layout.Add(new Statement(candidate.Form, ArgumentsFor(candidate.Form, statement), statement.Span));
                return;
            }
        }

        // An operand that has no mode has been reported already.
        if (sourceKind != ModeSet.None && destinationKind != ModeSet.None)
        {
            ReportMode(layout, statement, allowedSources);
        }

        layout.AddUnknown(statement.Span);

        Argument Immediate() => ((ModeUse)source.Payload).Parts[0];
    }

    // Where the form has plain operands in place of a mode, they take the parts of the mode that was written.
    private static Argument[] ArgumentsFor(Form form, Statement statement)
    {
        var arguments = new List<Argument>();
        foreach (var argument in statement.Arguments)
        {
            var takesParts = form.Operands[arguments.Count] is not ModeOperand;
            arguments.AddRange(takesParts && argument.Payload is ModeUse use ? use.Parts : [argument]);
        }

        return [.. arguments];
    }

    /// <summary>Whether an immediate is known by now to fit a quick form's field, and does not ask for the full form.</summary>
    public static bool FitsQuick(Layout layout, Argument immediate, ValueOperand field)
    {
        if (layout.TryConstant(immediate) is not { } written)
        {
            return false;
        }

        // As in EASy68K, a size after the value asks for the full-length encoding.
        var hasSize = immediate.Span.Text is [.., '.', 'L' or 'l' or 'W' or 'w'];
        var value = field.Wrap(written);
        return !hasSize && value >= field.Minimum && value <= Math.Min(field.Maximum, sbyte.MaxValue);
    }

    private void ReportMode(Layout layout, Statement statement, ModeSet allowedSources)
    {
        if (allowedSources == ModeSet.None)
        {
            var destinations = candidates.Aggregate(ModeSet.None, (all, candidate) => all | candidate.Destination);
            Report(statement.Arguments[1], "as its destination", destinations);
        }
        else
        {
            Report(statement.Arguments[0], "as the source for this destination", allowedSources);
        }

        void Report(Argument blamed, string where, ModeSet allowed)
        {
            var written = ((ModeUse)blamed.Payload).Mode.Summary;
            layout.Diagnostics.Report(Rules.IllegalOperand, blamed.Span,
                $"{statement.Form.Mnemonic} does not allow {written} {where}; it allows {modes.Spell(allowed)}");
        }
    }

    private ModeSet KindOf(Statement statement, int index)
    {
        if (statement.Form.Operands[index] is not ModeOperand)
        {
            return ModeSet.RegisterList;
        }

        return statement.Arguments[index].Payload is ModeUse use ? modes.KindOf(use.Mode) : ModeSet.None;
    }

    private sealed record Candidate(ModeSet Source, ModeSet Destination, Form Form, bool IsQuick);
}
