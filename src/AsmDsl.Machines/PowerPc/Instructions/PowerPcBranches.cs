using AsmDsl.Isa;
using AsmDsl.Semantics;
using static AsmDsl.Machines.PowerPc.BranchOptions;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The branches. An extended mnemonic is b, a test, a destination and perhaps a hint, as in b + ne + lr + -.</summary>
internal sealed class PowerPcBranches(PowerPcMachine machine) : PowerPcTable(machine)
{
    // The tests of a field of CR. Disassembly shows the first eight.
    private static readonly (string Name, int Bit, bool IsSet, string When)[] Conditions =
    [
        ("lt", PowerPcCpu.Less, true, "if less"),
        ("gt", PowerPcCpu.Greater, true, "if greater"),
        ("eq", PowerPcCpu.Equal, true, "if equal"),
        ("so", PowerPcCpu.Summary, true, "if there has been an overflow, or a system call has failed"),
        ("ge", PowerPcCpu.Less, false, "if greater or equal"),
        ("le", PowerPcCpu.Greater, false, "if less or equal"),
        ("ne", PowerPcCpu.Equal, false, "if not equal"),
        ("ns", PowerPcCpu.Summary, false, "unless there has been an overflow, or a system call has failed"),
        ("un", PowerPcCpu.Summary, true, "if unordered"),
        ("nu", PowerPcCpu.Summary, false, "if ordered"),
        ("nl", PowerPcCpu.Less, false, "if not less"),
        ("ng", PowerPcCpu.Greater, false, "if not greater"),
    ];

    // The tests of CTR and of any one bit of CR.
    private static readonly (string Name, int Options, string When)[] Tests =
    [
        ("t", KeepsCount | IfSet, "if a bit of cr is set"),
        ("f", KeepsCount, "if a bit of cr is clear"),
        ("dnz", IgnoresBit, "if ctr is not zero after it is decremented"),
        ("dz", IgnoresBit | IfZero, "if ctr is zero after it is decremented"),
        ("dnzt", IfSet, "if ctr is not zero after it is decremented, and a bit of cr is set"),
        ("dnzf", 0, "if ctr is not zero after it is decremented, and a bit of cr is clear"),
        ("dzt", IfZero | IfSet, "if ctr is zero after it is decremented, and a bit of cr is set"),
        ("dzf", IfZero, "if ctr is zero after it is decremented, and a bit of cr is clear"),
    ];

    private readonly ConditionBit bi = new("bi", machine.Cpu, "the bit of the condition register to test");

    public override void Add()
    {
        var far = new BranchTarget(24) { Advice = "go there with mtctr and bctr" };
        var farAbsolute = new AbsoluteTarget(24);
        Unconditional("b", far, 0b00, "Branches.");
        Unconditional("bl", far, 0b01, "Calls a routine, leaving the address to return to in lr.");
        Unconditional("ba", farAbsolute, 0b10, "Branches to an absolute address.");
        Unconditional("bla", farAbsolute, 0b11, "Calls a routine at an absolute address.");

        var near = new BranchTarget(14) { Advice = "branch round a b on the opposite condition" };
        var nearAbsolute = new AbsoluteTarget(14);
        Destination[] destinations =
        [
            new("", "Branches", 0b00, near),
            new("l", "Calls a routine", 0b01, near),
            new("a", "Branches to an absolute address", 0b10, nearAbsolute),
            new("la", "Calls a routine at an absolute address", 0b11, nearAbsolute),
            new("lr", "Returns to the address in lr", 16 << 1, Register: Cpu.Lr),
            new("lrl", "Calls the routine whose address is in lr", (16 << 1) | 1, Register: Cpu.Lr),
            new("ctr", "Branches to the address in ctr", 528 << 1, Register: Cpu.Ctr),
            new("ctrl", "Calls the routine whose address is in ctr", (528 << 1) | 1, Register: Cpu.Ctr),
        ];
        foreach (var to in destinations)
        {
            AddBasic(to);
            AddExtended(to);
            AddExtended(to.Hinted(isLikely: true));
            AddExtended(to.Hinted(isLikely: false));

            // For the basic mnemonics GNU as takes a + to set the bit whichever way the branch goes.
            AddHintedBasic(to.Hinted(isLikely: true) with { Target = to.Target });
            AddHintedBasic(to.Hinted(isLikely: false));
        }
    }

    private void Unconditional(string mnemonic, ValueOperand target, int aaLk, string summary) =>
        Set.Instruction(mnemonic, $"{target}", $"{18:6} {target} {aaLk:2}", summary, e =>
        {
            if ((aaLk & 1) == 1)
            {
                e[Cpu.Lr] = e.Next;
                e.CallRoutine(e[target]);
            }
            else
            {
                BranchOrHalt(e, e[target]);
            }
        });

    /// <summary>A branch to itself is how a program stops on a board.</summary>
    private static void BranchOrHalt(InstructionBuilder e, Value target)
    {
        if (target.IsConstant && target.Constant == e.Here.Constant)
        {
            e.Halt();
        }
        else
        {
            e.Branch(target);
        }
    }

    private void Conditional(InstructionBuilder e, long options, Destination to)
    {
        var target = to.Register is { } register ? e[register] & ~3 : e[to.Target!];
        var counts = (options & KeepsCount) == 0;
        var isTaken = Value.True;
        if (counts)
        {
            e[Cpu.Ctr] -= 1;
            isTaken = (options & IfZero) != 0 ? e[Cpu.Ctr].IsZero : e[Cpu.Ctr].IsNot(0);
        }

        if ((options & IgnoresBit) == 0)
        {
            isTaken &= (options & IfSet) != 0 ? e[bi] : !e[bi];
        }

        if (to.Links)
        {
            e[Cpu.Lr] = e.Next;
        }

        e.If(isTaken, () => Go(e, to, target, counts));
    }

    private void Go(InstructionBuilder e, Destination to, Value target, bool counts)
    {
        if (to.Links)
        {
            // Position-independent code finds its own address by a bcl to the next instruction, which is no call.
            if (!target.IsConstant || target.Constant != e.Next.Constant)
            {
                e.CallRoutine(target);
            }
        }
        else if (to.Register == Cpu.Lr)
        {
            e.Return(target);
        }
        else if (counts)
        {
            e.Branch(target);
        }
        else
        {
            BranchOrHalt(e, target);
        }
    }

    private void AddBasic(Destination to)
    {
        var bo = new BranchOptions(mayCount: to.Register != Cpu.Ctr, isHinted: false);
        Set.Instruction("bc" + to.Suffix, SyntaxOf(to, bo, bi), BitsOf(to, bits => bits.AppendFormatted(bo), TestsBit),
            $"{to.Action} on the condition that the options and the bit give.", e => Conditional(e, e.NumberOf(bo), to));
        if (to.Register is not null)
        {
            var always = BitsOf(to, Options(Always, to), Zeros);
            Set.Alias("b" + to.Suffix, "", always, to.Action + ".").Preferred();
        }
    }

    private void AddExtended(Destination to)
    {
        for (var i = 0; i < Conditions.Length; i++)
        {
            var (name, bit, isSet, when) = Conditions[i];
            var options = Options(isSet ? KeepsCount | IfSet : KeepsCount, to);
            var inCr0 = Extended(name, to, SyntaxOf(to), BitsOf(to, options, bits => bits.AppendFormatted(bit, "5")), when, isShown: i < 8);
            var inField = Extended(name, to, SyntaxOf(to, Crf), BitsOf(to, options, bits => TestsField(bits, bit)), when, isShown: i < 8);
            if (name is "nl" or "ng")
            {
                inCr0.TextOnly();
                inField.TextOnly();
            }
        }

        foreach (var (name, options, when) in Tests)
        {
            var counts = (options & KeepsCount) == 0;
            if (counts && to.Register == Cpu.Ctr)
            {
                continue;
            }

            var hasBit = (options & IgnoresBit) == 0;
            var bits = BitsOf(to, Options(options, to), hasBit ? TestsBit : Zeros);
            Extended(name, to, hasBit ? SyntaxOf(to, bi) : SyntaxOf(to), bits, when, isShown: counts);
        }
    }

    private void AddHintedBasic(Destination to)
    {
        var bo = new BranchOptions(mayCount: to.Register != Cpu.Ctr, isHinted: true);
        var bits = BitsOf(to, pattern => pattern.AppendFormatted(bo), TestsBit);
        Extended("c", to, SyntaxOf(to, bo, bi), bits, "on the condition that the options and the bit give", isShown: false);
    }

    /// <summary>A hint changes no result, so the builder has none.</summary>
    private Form Extended(string test, Destination to, Syntax syntax, Pattern bits, string when, bool isShown)
    {
        var form = Set.Alias($"b{test}{to.Suffix}", syntax, bits, $"{to.Action} {when}.");
        form = isShown ? form.Preferred() : form;
        return to.IsLikely is null ? form : form.TextOnly();
    }

    private static Syntax SyntaxOf(Destination to, params Operand[] leading)
    {
        Syntax syntax = string.Empty;
        foreach (var operand in to.Target is null ? leading : [.. leading, to.Target])
        {
            syntax.AppendLiteral(syntax.Operands.Count == 0 ? string.Empty : ", ");
            syntax.AppendFormatted(operand);
        }

        return syntax;
    }

    /// <summary>The opcode, BO with any hint as its last bit, BI, and the target or the extended opcode.</summary>
    private static Pattern BitsOf(Destination to, Action<Pattern> options, Action<Pattern> tested)
    {
        Pattern bits = to.Target is null ? "010011" : "010000";
        options(bits);
        if (to.Target is HintedTarget hinted)
        {
            bits.AppendFormatted(hinted, "14");
        }
        else if (to.IsLikely is { } isLikely)
        {
            bits.AppendLiteral(isLikely ? "1" : "0");
        }

        tested(bits);
        if (to.Target is { } target)
        {
            bits.AppendFormatted(target, "13-0");
        }

        bits.AppendFormatted(to.LastBits, to.Target is null ? "16" : "2");
        return bits;
    }

    private static Action<Pattern> Options(int options, Destination to) =>
        to.IsLikely is null ? bits => bits.AppendFormatted(options, "5") : bits => bits.AppendFormatted(options >> 1, "4");

    private static void Zeros(Pattern bits) => bits.AppendLiteral("00000");

    private void TestsBit(Pattern bits) => bits.AppendFormatted(bi);

    private void TestsField(Pattern bits, int bit)
    {
        bits.AppendFormatted(Crf);
        bits.AppendFormatted(bit, "2");
    }

    /// <summary>Where a conditional branch goes: to a target, or to the address in a register.</summary>
    /// <param name="Suffix">The end of the mnemonic.</param>
    /// <param name="Action">The start of the summary.</param>
    /// <param name="LastBits">AA and LK after a target, and otherwise the extended opcode and LK.</param>
    /// <param name="Target">The operand, if there is one.</param>
    /// <param name="Register">The register, if there is no operand.</param>
    private sealed record Destination(string Suffix, string Action, int LastBits, ValueOperand? Target = null, Register? Register = null)
    {
        public bool Links => (LastBits & 1) == 1;

        /// <summary>The hint, if there is one.</summary>
        public bool? IsLikely { get; private init; }

        public Destination Hinted(bool isLikely) => this with
        {
            Suffix = Suffix + (isLikely ? "+" : "-"),
            IsLikely = isLikely,
            Target = Target is null ? null : new HintedTarget(Target, isLikely),
        };
    }
}
