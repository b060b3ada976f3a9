using System.Globalization;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>VFP's loads, stores, constants and transfers. A double moves as two words, so that each single is seen to be saved.</summary>
internal sealed class ArmFloatMoves(ArmMachine machine, ArmOperands operands) : ArmFloatTable(machine, operands)
{
    // The LEN and STRIDE fields of fpscr.
    private const int VectorBits = 0x370000;

    private readonly ArmRegisterOperand rt = new("rt", machine.Cpu, "the integer register");
    private readonly ArmRegisterOperand rt2 = new("rt2", machine.Cpu, "the integer register for the high word");
    private readonly ArmRegisterOperand rd = new("rd", machine.Cpu, "the destination register");
    private readonly RealOperand real = new("value", "a floating-point number");

    public override void Add()
    {
        AddTransfers();
        AddStatus();
        foreach (var p in (FloatPrecision[])[Single, Double])
        {
            AddLoads(p);
            AddMultiples(p);
        }
    }

    /// <summary>The number that 8 bits stand for: a sign, an exponent from -3 to 4, and four bits of fraction.</summary>
    private static double ConstantOf(int field)
    {
        var exponent = (((field >> 4) & 7) ^ 4) - 3;
        return (field < 128 ? 1 : -1) * (16 + (field & 15)) * Math.Pow(2, exponent - 4);
    }

    private static ulong BitsOf(double value, FloatPrecision p) =>
        p.IsDouble ? HostFloat.BitsOf(value) : (uint)HostFloat.Narrow(HostFloat.BitsOf(value), 0, 0);

    private static int? FieldFor(ulong bits, FloatPrecision p)
    {
        // The only field that could give these bits is their sign and the seven bits that end with the fraction's first four.
        var field = (int)(((bits >> (p.Width - 1)) << 7) | ((bits >> (p.IsDouble ? 48 : 19)) & 127)) & byte.MaxValue;
        return BitsOf(ConstantOf(field), p) == bits ? field : null;
    }

    private static ulong Parse(in Argument real, FloatPrecision p) => (ulong)SoftFloat.Parse(real.Name, FloatFormat.OfWidth(p.Width)).Bits;

    private void AddTransfers()
    {
        var sn = Single.N;
        var dm = Double.M;
        Move("fmsr", $"{sn}, {rt}", SingleBits(0, rt), "Copies the bits of an integer register to a single.", e => e[sn] = e[rt]);
        Move("fmrs", $"{rd}, {sn}", SingleBits(1, rd), "Copies the bits of a single to an integer register.", e => e[rd] = e[sn]);
        Move("fmdrr", $"{dm}, {rt}, {rt2}", PairBits(0, Double, dm), "Copies the bits of two integer registers to a double.", e =>
            FromIntegers(e, 2 * e.IndexOf(dm)));
        Move("fmrrd", $"{rd}, {rt2}, {dm}", PairBits(1, Double, dm), "Copies the bits of a double to two integer registers.", e =>
            ToIntegers(e, 2 * e.IndexOf(dm)));

        var pair = new SinglePairOperand(Fpu.Single);
        const string Pairs = "Copies bits between two integer registers and two singles in a row.";
        Instruction("vmov", $"{pair}, {rt}, {rt2}", PairBits(0, Single, pair), Pairs, e =>
            FromIntegers(e, (int)e.NumberOf(pair))).TextOnly();
        Instruction("vmov", $"{rd}, {rt2}, {pair}", PairBits(1, Single, pair), Pairs, e => ToIntegers(e, (int)e.NumberOf(pair))).TextOnly();
        Alias("fmsrr", $"{{{pair}}}, {rt}, {rt2}", PairBits(0, Single, pair), Pairs).TextOnly();
        Alias("fmrrs", $"{rd}, {rt2}, {{{pair}}}", PairBits(1, Single, pair), Pairs).TextOnly();

        Alias("vmov", $"{Single.D}, {Single.M}", UnaryBits("0000", "0", Single, Single.D, Single.M), "Copies a single.").TextOnly();

        void Move(string older, Syntax syntax, Pattern bits, string summary, Action<InstructionBuilder> meaning) =>
            AlsoNamed(Instruction("vmov", syntax, bits, summary, meaning), older,
                "vmov.32", "vmov.f32", "vmov.f64", "vmov.s32", "vmov.u32");

        Pattern SingleBits(int toInteger, Operand integer) => $"{Cond} 1110 000 {toInteger:1} {sn:4-1} {integer} 1010 {sn:0} 001 0000";

        Pattern PairBits(int toIntegers, FloatPrecision p, Operand m) =>
            $"{Cond} 1100 010 {toIntegers:1} {rt2} {(toIntegers == 1 ? rd : rt)} {p.Unit} 00 {m:0} 1 {m:4-1}";

        void FromIntegers(InstructionBuilder e, int first)
        {
            e[Fpu.S[first]] = e[rt];
            e[Fpu.S[first + 1]] = e[rt2];
        }

        void ToIntegers(InstructionBuilder e, int first)
        {
            e[rd] = e[Fpu.S[first]];
            e[rt2] = e[Fpu.S[first + 1]];
        }
    }

    private void AddStatus()
    {
        const string Copies = "Copies the result of the last floating-point comparison to the flags.";
        Pattern toFlags = $"{Cond} 1110 1111 0001 1111 1010 0001 0000";
        Instruction("vmrs", "APSR_nzcv, fpscr", toFlags, Copies, e =>
        {
            var relation = e[Fpu.Relation];
            e[Cpu.N] = relation[3];
            e[Cpu.Z] = relation[2];
            e[Cpu.C] = relation[1];
            e[Cpu.V] = relation[0];
        });
        var read = Instruction("vmrs", $"{rt}, fpscr", $"{Cond} 1110 1111 0001 {rt} 1010 0001 0000", "Reads fpscr.", e =>
            e[rt] = e[Fpu.Fpscr]);
        var write = Instruction("vmsr", $"fpscr, {rt}", $"{Cond} 1110 1110 0001 {rt} 1010 0001 0000", "Writes fpscr.", e =>
        {
            e.FaultIf((e[rt] & VectorBits).IsNot(0), ArmFaults.VectorMode);
            e[Fpu.Fpscr] = e[rt];
        });
        AlsoNamed(read, "fmrx");
        AlsoNamed(write, "fmxr");
        Alias("fmstat", "", toFlags, Copies).TextOnly();
    }

    private Form AddConstant(FloatPrecision p)
    {
        var summary = $"Sets a {p.Name} to a constant: 16 to 31 sixteenths, of either sign, times a power of two from 1/8 to 16.";
        var field = new PackedOperand("#value", 8, "a constant", bits =>
            "#" + ConstantOf(bits).ToString("0.0######", CultureInfo.InvariantCulture));
        var number = ImmediateOperand.Of("bits", 8, "8 bits of a constant");
        var form = Instruction("vmov" + p.Type, $"{p.D}, {field}", Bits(field), summary, e =>
            e[p.D] = Value.Of(BitsOf(ConstantOf((int)e.NumberOf(field)), p), p.Width)).TextOnly();
        Alias("fconst" + p.Letter, $"{p.D}, {number}", Bits(number), summary).TextOnly();
        Synthetic("vmov" + p.Type, $"{p.D}, #{real}", summary, Expand);
        Synthetic("vmov" + p.Type, $"{p.D}, {real}", summary, Expand).TextOnly();
        return form;

        Pattern Bits(Operand value) => $"{Cond} 1110 1 {p.D:0} 11 {value:7-4} {p.D:4-1} {p.Unit} 0000 {value:3-0}";

        void Expand(Layout layout, Statement s)
        {
            var bits = FieldFor(Parse(s[real], p), p);
            if (bits is null)
            {
                var message = $"{s[real].Name} does not fit vmov's constant, which is 16 to 31 sixteenths times a power of two from "
                    + "1/8 to 16; load it from memory with vldr";
                layout.Diagnostics.Report(Rules.OutOfRange, s[real].Span, message);
            }

            layout.Add(Become(form, s, s[p.D], Number(bits ?? 0, s[real])));
        }
    }

    private void AddLoads(FloatPrecision p)
    {
        var at = Operands.FloatAddress;
        var constant = AddConstant(p);
        var load = One("vldr", "fld", l: 1, $"Loads a {p.Name}.");
        One("vstr", "fst", l: 0, $"Stores a {p.Name}.");

        var integer = ValueOperand.Any("bits", "the bits of a floating-point number");
        var summary = $"Puts any number in a {p.Name}: by vmov if it allows that, otherwise from a literal pool.";
        WithSizes(Synthetic("vldr", $"{p.D}, ={integer}", summary, (layout, s) =>
            Literal(layout, s, s[integer], BitsIn(layout, s))).TextOnly());
        WithSizes(Synthetic("vldr", $"{p.D}, ={real}", summary, (layout, s) =>
            Literal(layout, s, s[real], Parse(s[real], p))).Named("VldrLiteral"));

        Form One(string mnemonic, string older, int l, string what)
        {
            var form = Instruction(mnemonic, $"{p.D}, {at}",
                $"{Cond} 110 {at:14} {at:8} {p.D:0} {at:13} {l:1} {at:12-9} {p.D:4-1} {p.Unit} {at:7-0}", what, e =>
                    at.Access(e, address => TransferWords(e, address, 0, e.IndexOf(p.D) * p.Words, p.Words, loads: l == 1)));
            return WithSizes(AlsoNamed(form, older + p.Letter));
        }

        Form WithSizes(Form form) => AlsoNamed(form, form.Mnemonic + p.Type, form.Mnemonic + p.Type.Remove(1, 1));

        ulong BitsIn(Layout layout, Statement s)
        {
            if (p.IsDouble && s[integer].Payload is LargeNumberExpr { Value: var large } && large >> 64 == 0)
            {
                return (ulong)large;
            }

            var least = p.IsDouble ? long.MinValue : int.MinValue;
            var greatest = p.IsDouble ? long.MaxValue : uint.MaxValue;
            return (ulong)(layout.Constant(s[integer], least, greatest, "bits") ?? 0) & Bits.Mask(p.Width);
        }

        void Literal(Layout layout, Statement s, Argument written, ulong bits)
        {
            if (FieldFor(bits, p) is { } field)
            {
                layout.Add(Become(constant, s, s[p.D], Number(field, written)));
                return;
            }

            var address = p.IsDouble ? ArmPool.Doubleword(layout, bits, written.Span) : ArmPool.Word(layout, Number((long)bits, written));
            layout.Add(Become(load, s, s[p.D], at.At(written with { Payload = address })));
        }
    }

    private void AddMultiples(FloatPrecision p)
    {
        var mask = new FloatListOperand(p.Registers, p.Words);
        var mode = new Mode("FromMask", $"{mask}", $"{mask}", $"a list of {p.Name}s in a row", e => e[mask]);
        var list = new ModeOperand("registers", 13, new ModeTable(p.IsDouble ? "DoubleList" : "SingleList", [mode]),
            "a list of registers in braces");
        var rn = Plain("rn", "the base register");
        var back = new FlagOperand("writeBack", "!", "whether the base register moves past the words");

        Stack("vpush", "10", l: 0, $"Pushes {p.Name}s, with the lowest at the lowest address.");
        Stack("vpop", "01", l: 1, $"Pops {p.Name}s, the lowest first.");
        Multiple("ldm", l: 1, "fd", "ea", $"Loads {p.Name}s from");
        Multiple("stm", l: 0, "ea", "fd", $"Stores {p.Name}s in");

        void Stack(string mnemonic, string way, int l, string summary) => WithSizes(Alias(
            mnemonic, $"{list}", $"{Cond} 110 {way} {list:8} 1 {l:1} 1101 {list:12-9} {p.Unit} {list:7-0}", summary).Preferred());

        void Multiple(string stem, int l, string upStack, string downStack, string action)
        {
            var up = Instruction($"v{stem}ia", $"{rn}{back}, {list}",
                $"{Cond} 110 01 {list:8} {back} {l:1} {rn} {list:12-9} {p.Unit} {list:7-0}",
                $"{action} the words from the address in a register upwards.", e =>
                    Transfer(e, new(Before: false, Up: true, e[back], l == 1)));
            WithSizes(AlsoNamed(up, $"f{stem}ia{p.Letter}", $"f{stem}{upStack}{p.Letter}"));
            WithSizes(Set.Add(up.Renamed("v" + stem)).TextOnly());

            var down = Instruction($"v{stem}db", $"{rn}!, {list}", $"{Cond} 110 10 {list:8} 1 {l:1} {rn} {list:12-9} {p.Unit} {list:7-0}",
                $"{action} the words just below the address in a register, and moves it down.", e =>
                    Transfer(e, new(Before: true, Up: false, WritesBack: true, l == 1)));
            WithSizes(AlsoNamed(down, $"f{stem}db{p.Letter}", $"f{stem}{downStack}{p.Letter}"));
        }

        void WithSizes(Form form) => AlsoNamed(form, form.Mnemonic + p.Type, form.Mnemonic + p.Type.Remove(1, 1));

        void Transfer(InstructionBuilder e, BlockTransfer how)
        {
            var start = e[rn];
            var words = (byte)e.BitsOf(list);
            TransferWords(e, start, how.LowestOffset(words), (int)(e.BitsOf(list) >> 8), words, how.Loads);
            if (how.WritesBack)
            {
                e[rn] = start + how.Movement(words);
            }
        }
    }

    private void TransferWords(IrBuilder e, Value start, int offset, int firstSingle, int count, bool loads)
    {
        RequireAligned(e, start);
        var loaded = new Value[count];
        for (var i = 0; i < count; i++)
        {
            var address = start + (offset + (4 * i));
            if (loads)
            {
                loaded[i] = e.Load(Cpu.Memory, address, 4);
            }
            else
            {
                e.Store(Cpu.Memory, address, e[Fpu.S[firstSingle + i]]);
            }
        }

        for (var i = 0; loads && i < count; i++)
        {
            e[Fpu.S[firstSingle + i]] = loaded[i];
        }
    }
}
