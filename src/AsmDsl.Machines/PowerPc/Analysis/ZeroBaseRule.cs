using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Finds r0 as a base, where it means zero. A bare 0 there is deliberate.</summary>
/// <remarks>
/// The fix depends on what was meant. That is r0's value if the code just before gave it one, and otherwise zero.
/// An instance serves one program.
/// </remarks>
internal sealed class ZeroBaseRule(PowerPcMachine machine) : IProgramRule
{
    private const string UseValue = "Use the value of r0", WriteZero = "Write the zero as such";
    private const int LookBack = 64;

    private readonly PowerPcCpu cpu = machine.Cpu;
    private readonly Rewriter write = new(machine);
    private bool? isSetOnce;

    public void Check(LinkedProgram program, DiagnosticBag diagnostics)
    {
        Repairs? repairs = null;
        foreach (var (placement, statement) in WrittenInstructions.Of(program))
        {
            if (InvalidForms.BaseOf(statement) is not ({ Payload: RegisterExpr { Value: 0 } } written, { IsUpdated: false }))
            {
                continue;
            }

            repairs ??= new Repairs(new ProgramCode(program, CancellationToken.None));
            if (repairs.Code.At((ulong)placement.Address) is not { } node)
            {
                continue;
            }

            // The builder has no other way to write a zero before an index.
            var meansValue = HoldsValue(repairs.Code, node);
            if (meansValue || Rewriter.IsText(statement) || !IsIndexed(statement))
            {
                var message = $"as the base of {node.Mnemonic}, r0 means zero and not the register; "
                    + (meansValue ? "keep the value in another register" : "write 0 if that is meant, or use another register");
                var fix = meansValue ? ReadR0(repairs, node) : SpellZero(statement);
                diagnostics.Add(new AssemblyDiagnostic(Rules.ZeroAsBase, written.Span, message) { Fix = fix });
            }
        }
    }

    private bool IsIndexed(in Statement statement) => statement.Form.Holes.Last() == machine.Operands.Rb;

    private bool HoldsValue(ProgramCode code, CodeNode user)
    {
        if (!user.Effects.Loads && WritesR0(user))
        {
            return true;
        }

        for (var node = user.Previous; node is { Effects.AlwaysLeaves: false } && user.Index - node.Index < LookBack; node = node.Previous)
        {
            if (node.Effects.CallsOut || node.Effects.IsCall)
            {
                break;
            }

            // Saving lr is all that mflr is for.
            if (WritesR0(node))
            {
                return ConstantOf(node) != 0 && !node.Effects.Reads.Contains(cpu.Lr);
            }
        }

        // A program may also set r0 once and for all, if no system call needs it.
        return isSetOnce ??= code.Written.Where(WritesR0).Take(2).ToList() is [var only] && ConstantOf(only) > 0
            && !code.Written.Any(node => node.Mnemonic == "sc");
    }

    private bool WritesR0(CodeNode node) => node.Effects.Writes.Contains(cpu.R[0]);

    private static ulong? ConstantOf(CodeNode node) => node is { IsFaulty: false, Block.Ops.Length: 2 } ? node.Block.ConstantAt(0) : null;

    private Fix? SpellZero(Statement old)
    {
        var arguments = old.Arguments;
        if (old.Form.Mnemonic is "addi" or "addis")
        {
            var load = old.Form.Mnemonic == "addi" ? "li" : "lis";
            return Rewriter.Replace(WriteZero, old, write.Statement(load, arguments[0], arguments[2]));
        }

        if (arguments is [var first, { Payload: ModeUse use }])
        {
            var address = use.Parts is [var offset, _] ? Rewriter.Alone(old, offset) : Made(NumberExpr.Zero);
            return address is { } known
                ? Rewriter.Replace(WriteZero, old, new Statement(old.Form, [first, write.Absolute(known)], default))
                : null;
        }

        Argument[] changed = [.. arguments.Select((each, i) => old.Form.Holes[i] is BaseRegister ? Made(NumberExpr.Zero) : each)];
        return Rewriter.IsText(old) ? Rewriter.Replace(WriteZero, old, new Statement(old.Form, changed, default)) : null;
    }

    private Fix? ReadR0(Repairs repairs, CodeNode node)
    {
        var old = node.Statement;
        var arguments = old.Arguments;
        if (node.Mnemonic is "addi" or "subi")
        {
            // These take r0 for the register, but they set the carry.
            return IsCarryNeeded(node) ? null : Rewriter.Replace(UseValue, old, write.Statement(node.Mnemonic + "c", arguments));
        }

        if (IsIndexed(old))
        {
            var index = arguments[arguments.Length - 1];
            Argument[] swapped = [.. arguments.Take(arguments.Length - 2), index, arguments[arguments.Length - 2]];
            return index.Number is > 0 ? Rewriter.Replace(UseValue, old, new Statement(old.Form, swapped, default)) : null;
        }

        if (write.SpareBase(repairs, node) is not { } holder)
        {
            return null;
        }

        Argument[]? changed = arguments[1].Payload switch
        {
            ModeUse { Parts: [_] } => [arguments[0], write.Address(Made(NumberExpr.Zero), holder)],
            ModeUse use => Rewriter.Alone(old, use.Parts[0]) is { } offset ? [arguments[0], write.Address(offset, holder)] : null,
            _ => [arguments[0], holder, arguments[2]],
        };
        var copy = write.Statement("mr", holder, write.Register(0));
        return changed is null ? null : Rewriter.Replace(UseValue, old, copy, new Statement(old.Form, changed, default));
    }

    /// <summary>Whether an instruction further on reads the carry before another sets it.</summary>
    private bool IsCarryNeeded(CodeNode after)
    {
        for (var node = after.Next; node is not null && node.Index - after.Index < LookBack; node = node.Next)
        {
            if (node.Effects.Reads.Contains(cpu.Ca) || node.Effects.Writes.Contains(cpu.Ca))
            {
                return node.Effects.Reads.Contains(cpu.Ca);
            }
        }

        // A loop may carry it back to an instruction before.
        for (var node = after.Previous; node is not null && after.Index - node.Index < LookBack; node = node.Previous)
        {
            if (node.Effects.Reads.Contains(cpu.Ca))
            {
                return true;
            }
        }

        return false;
    }
}
