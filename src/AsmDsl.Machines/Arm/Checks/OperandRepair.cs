using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>Writes a statement another way when its constant, offset, label or literal is beyond what the instruction holds.</summary>
internal sealed class OperandRepair(FixSite site, ArmCpu cpu)
{
    private const string LoadConstant = "Load the constant with ldr =", LoadAddress = "Load the address with ldr =";

    // The convention keeps nothing in ip from one routine to the next.
    private const int Scratch = 12;

    private Form Form => site.Statement.Form;

    private Argument Condition => Made(site.Arguments[0].Payload);

    private Argument Written => site.Arguments[site.Index];

    public Fix? Find()
    {
        if (Form.Suffix is null || site.Value.Number is { } number && !RotatedOperand.IsWord(number))
        {
            return null;
        }

        return site.Operand switch
        {
            RotatedOperand when Form.Mnemonic == "mov" => LoadOutright(LoadConstant),
            ImmediateOperand when Form.Mnemonic == "movw" => LoadOutright(LoadConstant),
            AdrOperand => LoadOutright(LoadAddress),
            LabelOperand => ThroughRegister(LoadAddress, holder => InMode(ModesOfArgument, [holder])),
            RotatedOperand when Written.Payload is ModeUse => ThroughRegister(LoadConstant, holder => InMode(ModesOfArgument, [holder])),
            OffsetOperand when site.Rule == Rules.OutOfRange => WithIndexRegister(),
            _ when site.Rule == Rules.OutOfReach && Form.Kind == FormKind.Synthetic => AddPool(),
            _ => null,
        };
    }

    private ModeOperand ModesOfArgument => (ModeOperand)Form.Operands[site.Index];

    private static Argument Made(object payload) => FixSite.Made(payload);

    /// <summary>The operand that is one register and no more, if the instruction has such a mode.</summary>
    private static Argument? InMode(ModeOperand operand, Argument[] register) =>
        Array.Find(operand.Modes, mode => mode is { IsTextOnly: false, Operands: [RegisterOperand] }) is { } plain
            ? Made(new ModeUse(plain, register))
            : null;

    private static IEnumerable<RegisterExpr> RegistersIn(IEnumerable<Argument> arguments) => arguments.SelectMany(argument =>
        argument.Payload switch
        {
            ModeUse use => RegistersIn(use.Parts),
            RegisterExpr register => [register],
            _ => [],
        });

    /// <summary>The value by itself: without its <c>#</c>, and in C# without the register that shares its span.</summary>
    private Argument? Value()
    {
        var value = site.Value;
        var span = value.Span;
        if (Written.Payload is ModeUse { Parts: [{ Payload: RegisterExpr } first, ..] } && first.Span == span)
        {
            return value.Payload is NumberExpr ? Made(value.Payload) : null;
        }

        return span.Text is ['#' or '$', ..] ? value with { Span = span with { Start = span.Start + 1, Length = span.Length - 1 } } : value;
    }

    private Fix? LoadOutright(string title) =>
        Value() is { } value ? site.Replace(title, site.Write("ldr", Condition, site.Arguments[1], value)) : null;

    private Fix? WithIndexRegister()
    {
        if (Written.Payload is not ModeUse { Mode: { Operands: [_, ModeOperand offset] } mode, Parts: [var start, _] })
        {
            return null;
        }

        return ThroughRegister(LoadConstant, holder =>
            InMode(offset, [holder]) is { } index ? Made(new ModeUse(mode, [Made(start.Payload), index])) : null);
    }

    private Fix? ThroughRegister(string title, Func<Argument, Argument?> operandFor)
    {
        var holder = OwnDestination() ?? site.Repairs.FreeRegister(site.Node, cpu.Integer, Scratch);
        if (holder is null || Value() is not { } value || operandFor(Made(holder)) is not { } changed)
        {
            return null;
        }

        return site.Replace(title, site.Write("ldr", Condition, Made(holder), value), site.With(changed));
    }

    /// <summary>The instruction's destination, if that may hold the value until the instruction runs.</summary>
    private RegisterExpr? OwnDestination()
    {
        // With its constant encoded as zero, the instruction may not seem to read a register that it names.
        var effects = site.Node.Effects;
        var isUpdatedInPlace = Form.Kind == FormKind.Alias;
        if (isUpdatedInPlace || effects.Stores || site.Arguments[1].Payload is not RegisterExpr result || result.Class != cpu.Integer)
        {
            return null;
        }

        var isDestination = result.Value < ArmCpu.SpNumber && effects.Writes.Contains(cpu.R[result.Value]);
        var isAlsoSource = RegistersIn(site.Arguments.Skip(2)).Any(other => other.Value == result.Value);
        return isDestination && !isAlsoSource && Form.Mnemonic != "ldrd" ? result : null;
    }

    /// <summary>Puts a pool after the next instruction that never goes on, or else here, with a branch over it.</summary>
    private Fix? AddPool()
    {
        // Half of what the shortest load reaches, which leaves room for the pool itself.
        var reach = Form.Mnemonic switch
        {
            "ldr" or "ldrb" => 2048UL,
            ['v', ..] => 512UL,
            _ => 128UL,
        };
        var pool = site.Write(site.Code.Machine.Instructions.Find("LTORG") is null ? ".ltorg" : "LTORG");
        for (var node = site.Node; node is not null && node.Address - site.Node.Address < reach; node = node.Next)
        {
            var isBeforeTable = node.Next is { IsLabelled: false } && site.Code.References.MayBeInTable(node.Next);
            if (node is { IsWholeStatement: true, Effects: { AlwaysLeaves: true } or { Stops: true } } && !isBeforeTable)
            {
                return Fix.InsertAfter("Add a literal pool", node.Statement, pool);
            }
        }

        if (site.Node.Next is not { StartsStatement: true } next)
        {
            return null;
        }

        var label = site.Repairs.NewLabel("afterPool");
        var skip = site.Write("b", Made(new RegisterExpr(Form.Suffix!.Class, ArmConditions.Always)), Made(label));
        return new Fix("Add a literal pool", new Edit(next.Statement, skip, pool, new FixStatement(next.Statement, label.Name)));
    }
}
