using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.Sparc;

/// <summary>SPARC's windows and hazards, and its way with a constant that does not fit 13 bits.</summary>
internal sealed class SparcAdvisor(SparcMachine machine) : MachineAdvisor
{
    private const string LoadFirst = "Load the constant with set";
    private const int EntryWindow = 4 * SparcCpu.WindowSlots;

    private readonly SparcCpu cpu = machine.Cpu;

    public override IReadOnlyList<(Register Selector, ulong Value)> BanksAtEntry =>
        [(cpu.Window, EntryWindow), (cpu.CallerWindow, EntryWindow + SparcCpu.WindowSlots)];

    /// <summary>Any supervisor code may be a handler, which finds PC and nPC in %l1 and %l2.</summary>
    public override IReadOnlyList<Register> Preset => machine.IsSupervisor ? [cpu.R[17], cpu.R[18]] : [];

    /// <summary>A write to %psr names a window outright. Only the start, which is in window 0, knows how far away that is.</summary>
    public override Known InBanksOfEntry(in Visit visit, Register register, Known value)
    {
        var isSelector = register == cpu.Window || register == cpu.CallerWindow;
        if (!isSelector || visit.Node.Instruction.Form.Mnemonic != "wr")
        {
            return value;
        }

        var slots = (ulong)(cpu.Windows * SparcCpu.WindowSlots);
        return visit.Routine.Kind == RoutineKind.Start && value.Constant is { } window ? Known.Of((window + EntryWindow) % slots) : default;
    }

    public override IEnumerable<FlowCheck> Checks(FlowContext context) =>
        [new SparcChecks(context, machine), new MissingSaveCheck(context, machine), new WrongSystemCheck(context, machine)];

    public override Hazard? HazardOf(CodeNode node) => node.Instruction.Form.Mnemonic switch
    {
        "wr" when node.Effects.Writes.Contains(cpu.Y) => new Hazard(cpu.Y, 3),
        ['f', 'c', 'm', 'p', ..] => new Hazard(cpu.Fpu.Fcc, 1),
        _ => null,
    };

    public override Fix? Repair(FixSite site)
    {
        var isWideImmediate = site.Rule == Rules.OutOfRange && site.Operand is ValueOperand { Width: 13 };
        if (!isWideImmediate || site.Arguments[site.Index].Payload is not ModeUse use)
        {
            return null;
        }

        return Constant(site, use) is { } value ? LoadConstantFirst(site, use, value) : null;
    }

    /// <summary>The constant by itself: an offset loses its plus, and in C# the span that it shares with its register.</summary>
    private static Argument? Constant(FixSite site, ModeUse use)
    {
        var value = site.Value;
        var span = value.Span;
        if (use.Parts.Count(part => part.Span == span) > 1)
        {
            return value.Payload is NumberExpr ? Made(value.Payload) : null;
        }

        return span.Text is ['+', ..] ? value with { Span = span with { Start = span.Start + 1, Length = span.Length - 1 } } : value;
    }

    /// <summary>The same operand, with a register in the place of its constant.</summary>
    private static ModeUse WithRegister(FixSite site, ModeUse use, RegisterExpr holder)
    {
        var modes = ((ModeOperand)site.Statement.Form.Operands[site.Index]).Table.Modes;
        Argument[] parts = [.. use.Parts.Where(part => part.Payload is RegisterExpr).Select(part => Made(part.Payload)), Made(holder)];
        var mode = modes.First(mode => mode.Operands.Count == parts.Length && mode.Operands.All(operand => operand is RegisterOperand));
        return new ModeUse(mode, parts);
    }

    private Fix? LoadConstantFirst(FixSite site, ModeUse use, Argument value)
    {
        var node = site.Node;
        if (node.IsInSlot)
        {
            return LoadBeforeJump(site, use, value);
        }

        var last = site.Arguments.Last();
        var result = last.Payload is RegisterExpr { Value: not 0 } register && register.Class == cpu.Integer ? register : null;
        if (node.Mnemonic == "mov" && result is not null)
        {
            return site.Replace(LoadFirst, site.Write("set", value, last));
        }

        var holder = result is not null && CanHoldConstant(site, cpu.R[result.Value]) ? result : FreeGlobal(site, node);
        return holder is null
            ? null
            : site.Replace(LoadFirst, site.Write("set", value, Made(holder)), site.With(Made(WithRegister(site, use, holder))));
    }

    /// <summary>A set of two words cannot go in a delay slot, so it goes before the jump, if that is the only way into the slot.</summary>
    private Fix? LoadBeforeJump(FixSite site, ModeUse use, Argument value)
    {
        var jump = site.Node.Previous!;
        var hasOtherWayIn = site.Node.IsLabelled || jump.IsInSlot;
        if (FreeGlobal(site, jump) is not { } holder || hasOtherWayIn)
        {
            return null;
        }

        var set = site.Write("set", value, Made(holder));
        var changed = site.With(Made(WithRegister(site, use, holder)));
        return new Fix(LoadFirst, new Edit(jump.Statement, set, jump.Statement), new Edit(site.Statement, changed));
    }

    private RegisterExpr? FreeGlobal(FixSite site, CodeNode before) => site.Repairs.FreeRegister(before, cpu.Integer, 1, 2, 3, 4);

    /// <summary>Whether an instruction's own destination may hold the constant until the instruction runs.</summary>
    private bool CanHoldConstant(FixSite site, Register result)
    {
        var effects = site.Node.Effects;
        var isRead = effects.Reads.Contains(result) || IsNamedAsSource(site, result);
        return result != cpu.Sp && !effects.ChangesBank && !isRead;
    }

    /// <summary>With its constant encoded as zero, an instruction may not seem to read a register that it names.</summary>
    private bool IsNamedAsSource(FixSite site, Register register)
    {
        var sources = site.Arguments.Take(site.Arguments.Length - 1).Select(argument => argument.Payload).OfType<RegisterExpr>();
        return site.Node.Mnemonic is "bset" or "bclr" or "btog"
            || sources.Any(source => source.Class == cpu.Integer && cpu.R[source.Value] == register);
    }
}
