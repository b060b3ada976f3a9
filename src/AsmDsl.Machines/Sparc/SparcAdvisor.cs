using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.Sparc;

/// <summary>SPARC's windows and hazards, and its way with a constant that does not fit 13 bits.</summary>
internal sealed class SparcAdvisor(SparcCpu cpu) : MachineAdvisor
{
    private const string LoadFirst = "Load the constant with set";

    public override IReadOnlyList<(Register Selector, ulong Value)> BanksAtEntry =>
        [(cpu.Window, 4 * SparcCpu.WindowSlots), (cpu.CallerWindow, 5 * SparcCpu.WindowSlots)];

    public override IEnumerable<FlowCheck> Checks(FlowContext context) => [new SparcChecks(context, cpu)];

    public override Hazard? HazardOf(CodeNode node) => node.Instruction.Form.Mnemonic switch
    {
        "wr" when node.Effects.Writes.Contains(cpu.Y) => new Hazard(cpu.Y, 3),
        ['f', 'c', 'm', 'p', ..] => new Hazard(cpu.Fpu.Fcc, 1),
        _ => null,
    };

    public override Fix? Repair(FixSite site)
    {
        if (site.Rule != Rules.OutOfRange || site.Operand is not ValueOperand { Width: 13 } || site.Arguments[site.Index].Payload is not ModeUse use
            || Constant(site, use) is not { } value)
        {
            return null;
        }

        // A set of two words cannot go in a delay slot, so it goes before the jump.
        var (node, isInSlot) = (site.Node, site.Node.IsInSlot);
        var result = site.Arguments.Last() is { Payload: RegisterExpr { Value: not 0 } last } && last.Class == cpu.Integer ? cpu.R[last.Value] : null;
        if (node.Mnemonic == "mov" && result is not null && !isInSlot)
        {
            return site.Replace(LoadFirst, site.Write("set", value, site.Arguments.Last()));
        }

        var resultIsFree = result is not null && result != cpu.Sp && !isInSlot && !node.Effects.ChangesBank && !node.Effects.Reads.Contains(result)
            && !Reads(site, result);
        var holder = resultIsFree ? (RegisterExpr)site.Arguments.Last().Payload : site.Repairs.FreeRegister(isInSlot ? node.Previous! : node, cpu.Integer, 1, 2, 3, 4);
        if (holder is null || (isInSlot && (node.IsLabelled || node.Previous!.IsInSlot)))
        {
            return null;
        }

        var modes = ((ModeOperand)site.Statement.Form.Operands[site.Index]).Table.Modes;
        Argument[] parts = [.. use.Parts.Where(part => part.Payload is RegisterExpr).Select(part => Made(part.Payload)), Made(holder)];
        var mode = modes.First(mode => mode.Operands.Count == parts.Length && mode.Operands.All(operand => operand is RegisterOperand));
        var (set, changed) = (site.Write("set", value, Made(holder)), site.With(Made(new ModeUse(mode, parts))));
        return isInSlot
            ? new Fix(LoadFirst, new Edit(node.Previous!.Statement, set, node.Previous.Statement), new Edit(site.Statement, changed))
            : site.Replace(LoadFirst, set, changed);
    }

    /// <summary>The constant by itself: an offset loses its plus, and in C# the span that it shares with its register.</summary>
    private static Argument? Constant(FixSite site, ModeUse use)
    {
        var (value, span) = (site.Value, site.Value.Span);
        return use.Parts.Count(part => part.Span == span) > 1 ? (value.Payload is NumberExpr ? Made(value.Payload) : null)
            : span.Text is ['+', ..] ? value with { Span = span with { Start = span.Start + 1, Length = span.Length - 1 } }
            : value;
    }

    /// <summary>Whether a source names the register. With its constant encoded as zero, the instruction may not seem to read it.</summary>
    private bool Reads(FixSite site, Register register) =>
        site.Arguments.Take(site.Arguments.Length - 1).Any(argument =>
            argument.Payload is RegisterExpr source && source.Class == cpu.Integer && cpu.R[source.Value] == register)
        || site.Node.Mnemonic is "bset" or "bclr" or "btog";
}
