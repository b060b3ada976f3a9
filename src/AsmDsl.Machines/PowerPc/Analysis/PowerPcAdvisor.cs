using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.PowerPc;

/// <summary>PowerPC's checks, and its ways round a constant that does not fit 16 bits and a branch that does not reach.</summary>
internal sealed class PowerPcAdvisor(PowerPcMachine machine) : MachineAdvisor
{
    private const string InHalves = "Take the constant in two halves";

    private static readonly (string One, string Other)[] Opposites =
        [("blt", "bge"), ("bgt", "ble"), ("beq", "bne"), ("bso", "bns"), ("bun", "bnu"), ("bt", "bf"), ("bdnz", "bdz")];

    private readonly PowerPcCpu cpu = machine.Cpu;
    private readonly Rewriter write = new(machine);

    /// <summary>The system points r2 and r13 at its own data. CTR is left to <see cref="CountCheck"/>.</summary>
    public override IReadOnlyList<Register> Preset => [cpu.R[2], cpu.R[13], cpu.Ctr];

    public override IEnumerable<FlowCheck> Checks(FlowContext context) =>
        [new HalvesCheck(context, machine), new CountCheck(context, cpu), new FrameCheck(context, cpu), new PrintfCheck(context, machine)];

    public override Fix? Repair(FixSite site)
    {
        if (site.Rule == Rules.OutOfReach)
        {
            return BranchRound(site);
        }

        if (site.Operand is not Immediate { Width: 16 } || Rewriter.Alone(site.Statement, site.Value) is not { } value)
        {
            return null;
        }

        var fitsWord = value.Number is null or (>= int.MinValue and <= uint.MaxValue);
        return fitsWord ? Widen(site, value) : null;
    }

    private Fix? Widen(FixSite site, Argument value)
    {
        var result = site.Arguments[0];
        var isResultR0 = Rewriter.FirstRegisterOf(site.Node) == 0;
        var high = Rewriter.Half(Halves.High, value);
        var low = Rewriter.Half(Halves.Low, value);
        var mnemonic = site.Node.Mnemonic;
        return mnemonic switch
        {
            "li" => site.Replace(InHalves, write.Statement("lis", result, high), write.Statement("ori", result, result, low)),
            "ori" or "xori" => site.Replace(
                InHalves, write.Statement(mnemonic + "s", result, site.Arguments[1], high), write.Statement(mnemonic, result, result, low)),
            "addi" when !isResultR0 => AddInHalves(site, value),
            "subi" when !isResultR0 && value.Number is { } number => AddInHalves(site, Made(new NumberExpr(-number))),
            "cmpwi" or "cmpi" => FromRegister(site, "cmpw", high, low),
            "cmplwi" or "cmpli" => FromRegister(site, "cmplw", high, low),
            "mulli" => FromRegister(site, "mullw", high, low),
            "andi." => FromRegister(site, "and.", high, low),
            _ => site.Operand == machine.Operands.Offset ? ReachInHalves(site, value) : null,
        };
    }

    private Fix AddInHalves(FixSite site, Argument value)
    {
        var result = site.Arguments[0];
        return site.Replace(
            InHalves,
            write.Statement("addis", result, site.Arguments[1], Rewriter.Half(Halves.Adjusted, value)),
            write.Statement("addi", result, result, Rewriter.Half(Halves.Low, value)));
    }

    private Fix? FromRegister(FixSite site, string mnemonic, Argument high, Argument low)
    {
        if (site.Repairs.FreeRegister(site.Node, cpu.Integer, 12, 11, 0) is not { } free)
        {
            return null;
        }

        var holder = Made(free);
        var registers = site.Arguments.Where((_, i) => site.Statement.Form.Holes[i] is NumberedRegister);
        return site.Replace(
            "Load the constant into a register",
            write.Statement("lis", holder, high),
            write.Statement("ori", holder, holder, low),
            write.Statement(mnemonic, [.. registers, holder]));
    }

    private Fix? ReachInHalves(FixSite site, Argument offset)
    {
        if (InvalidForms.BaseOf(site.Statement) is { Field.IsUpdated: true } || write.SpareBase(site.Repairs, site.Node) is not { } holder)
        {
            return null;
        }

        var high = Rewriter.Half(Halves.Adjusted, offset);
        var first = Rewriter.SecondRegisterOf(site.Node) is not 0 and var ra
            ? write.Statement("addis", holder, write.Register(ra), high)
            : write.Statement("lis", holder, high);
        return site.Replace(InHalves, first, site.With(write.Address(Rewriter.Half(Halves.Low, offset), holder)));
    }

    private Fix? BranchRound(FixSite site)
    {
        var mnemonic = site.Node.Mnemonic.TrimEnd('+', '-');
        var (one, other) = Array.Find(Opposites, pair => pair.One == mnemonic || pair.Other == mnemonic);
        if (one is null)
        {
            return null;
        }

        var past = site.Repairs.NewLabel("past");
        return site.Replace(
            "Branch round a longer branch",
            write.Statement(one == mnemonic ? other : one, site.With(Made(past)).Arguments),
            write.Statement("b", site.Value),
            new FixStatement(write.Statement("nop"), past.Name));
    }
}
