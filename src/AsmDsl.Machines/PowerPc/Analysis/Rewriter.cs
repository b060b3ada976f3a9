using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Text;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Makes the statements and operands of PowerPC's fixes.</summary>
internal sealed class Rewriter(PowerPcMachine machine)
{
    /// <summary>The number in the first register field of an instruction, however it was written.</summary>
    public static int FirstRegisterOf(CodeNode node) => FieldOf(node, 21);

    /// <summary>The same for the second, which is the base of an address.</summary>
    public static int SecondRegisterOf(CodeNode node) => FieldOf(node, 16);

    public static Argument Half(ExprFunction half, Argument value) => Made(new FunctionUse(half, value));

    /// <summary>Whether a statement was written as text, and not with the builder.</summary>
    public static bool IsText(in Statement statement) => statement.Span.Origin is SourceText;

    /// <summary>
    /// A value that a fix can write by itself. In C# a displacement shares its span with its base, so it must be a number.
    /// </summary>
    public static Argument? Alone(in Statement statement, Argument value)
    {
        var isInAddress = statement.Arguments is [.., { Payload: ModeUse }];
        if (IsText(statement) || !isInAddress)
        {
            return value;
        }

        return value.Payload is NumberExpr ? Made(value.Payload) : null;
    }

    public static Fix Replace(string title, in Statement old, params FixStatement[] added) => new(title, new Edit(old, added));

    /// <summary>A new statement, in the form of a mnemonic that has so many operands.</summary>
    public Statement Statement(string mnemonic, params Argument[] arguments) =>
        new(machine.Instructions.Find(mnemonic)!.Find(form => form.Holes.Length == arguments.Length), arguments, default);

    public Argument Register(int number) => Made(new RegisterExpr(machine.Cpu.Integer, number));

    public Argument Address(Argument offset, Argument ra) => Made(new ModeUse(machine.Operands.Address.Modes[0], [offset, ra]));

    public Argument Absolute(Argument address) => Made(new ModeUse(machine.Operands.Address.Modes.Last(), [address]));

    /// <summary>A register that may hold an address just before a load or store: the one that it loads, or one that is free.</summary>
    public Argument? SpareBase(Repairs repairs, CodeNode access)
    {
        var loadsInteger = access.Statement.Form.Holes[0] == machine.Operands.Rt && access.Mnemonic != "lmw";
        var rt = FirstRegisterOf(access);
        if (loadsInteger && rt > 1 && rt != SecondRegisterOf(access))
        {
            return access.Statement.Arguments[0];
        }

        return repairs.FreeRegister(access, machine.Cpu.Integer, 12, 11) is { } free ? Made(free) : null;
    }

    private static int FieldOf(CodeNode node, int lowBit)
    {
        var section = node.Placement.Section;
        return (int)(section.Cells.Read((long)node.Address - section.Address.GetValueOrDefault(), 4) >> lowBit) & 31;
    }
}
