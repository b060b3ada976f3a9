using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// The arithmetic pseudo-instructions that always take several words. SPIM's branch within themselves, and so go wrong with delay slots;
/// there they fill their own slots, or do without the branch.
/// </summary>
internal sealed class MipsCompounds(MipsCard card) : MipsTable(card)
{
    public override void Add()
    {
        Pseudo("abs", $"{Rd}, {Rs}", "Takes the absolute value, and faults on overflow.", (emit, a) => Absolute(emit, a[0], a[1]));
        Ternary("rol", "Rotates left.", (emit, rd, rs, count) => emit.Rotate(isLeft: true, rd, rs, count));
        Ternary("ror", "Rotates right.", (emit, rd, rs, count) => emit.Rotate(isLeft: false, rd, rs, count));
        Ternary("seq", "Gives 1 if the two are equal, and otherwise 0.", (emit, rd, rs, source) =>
            Equal(emit, rd, rs, emit.InRegister(source), ifEqual: 1));
        Ternary("sne", "Gives 1 if the two differ, and otherwise 0.", (emit, rd, rs, source) =>
            Equal(emit, rd, rs, emit.InRegister(source), ifEqual: 0));
        Ternary("mulu", "Multiplies, unsigned, and keeps the low word.", (emit, rd, rs, source) =>
        {
            emit.Add("multu", rs, emit.InRegister(source));
            emit.Add("mflo", rd);
        });

        foreach (var (u, how) in new[] { ("", "signed"), ("u", "unsigned") })
        {
            Ternary("mulo" + u, $"Multiplies, {how}, and faults on overflow.", (emit, rd, rs, source) => Multiply(emit, u, rd, rs, source));
            Ternary("div" + u, $"Divides, {how}, and faults if the divisor is zero.", (emit, rd, rs, source) =>
                Divide(emit, "div" + u, "mflo", rd, rs, source));
            Ternary("rem" + u, $"Takes the remainder, {how}, and faults if the divisor is zero.", (emit, rd, rs, source) =>
                Divide(emit, "div" + u, "mfhi", rd, rs, source));
            Ternary("sgt" + u, $"Gives 1 if the first is greater, {how}, and otherwise 0.", (emit, rd, rs, source) =>
                emit.Add("slt" + u, rd, emit.InRegister(source), rs));
            Ternary("sge" + u, $"Gives 0 if the first is less, {how}, and otherwise 1.", (emit, rd, rs, source) =>
                Order(emit, "slt" + u, rd, rs, source, isAtMost: false));
            Ternary("sle" + u, $"Gives 0 if the first is greater, {how}, and otherwise 1.", (emit, rd, rs, source) =>
                Order(emit, "slt" + u, rd, rs, source, isAtMost: true));
        }
    }

    private static void Absolute(Emitter emit, Argument rd, Argument rs)
    {
        if (rd.Number != rs.Number)
        {
            emit.Add("addu", rd, emit.Zero, rs);
        }

        SkipOne(emit, "bgez", rs);
        emit.Add("sub", rd, emit.Zero, rs);
    }

    /// <summary>Branches past the instruction that is added next.</summary>
    private static void SkipOne(Emitter emit, string branch, params Argument[] registers)
    {
        emit.Add(branch, [.. registers, emit.Ahead(emit.HasDelaySlots ? 3 : 2)]);
        if (emit.HasDelaySlots)
        {
            emit.Add("sll", emit.Zero, emit.Zero, emit.Number(0));
        }
    }

    private static void Equal(Emitter emit, Argument rd, Argument rs, Argument rt, int ifEqual)
    {
        if (emit.HasDelaySlots)
        {
            emit.Add("xor", rd, rs, rt);
            if (ifEqual == 1)
            {
                emit.Add("sltiu", rd, rd, emit.Number(1));
            }
            else
            {
                emit.Add("sltu", rd, emit.Zero, rd);
            }

            return;
        }

        emit.Add("beq", rt, rs, emit.Ahead(3));
        emit.Add("ori", rd, emit.Zero, emit.Number(1 - ifEqual));
        SkipOne(emit, "beq", emit.Zero, emit.Zero);
        emit.Add("ori", rd, emit.Zero, emit.Number(ifEqual));
    }

    private static void Order(Emitter emit, string less, Argument rd, Argument rs, Argument source, bool isAtMost)
    {
        var rt = emit.InRegister(source);
        var low = isAtMost ? rs : rt;
        var high = isAtMost ? rt : rs;
        if (emit.HasDelaySlots)
        {
            emit.Add(less, rd, high, low);
            emit.Add("xori", rd, rd, emit.Number(1));
            return;
        }

        emit.Add("bne", rt, rs, emit.Ahead(3));
        emit.Add("ori", rd, emit.Zero, emit.Number(1));
        SkipOne(emit, "beq", emit.Zero, emit.Zero);
        emit.Add(less, rd, low, high);
    }

    private static void Multiply(Emitter emit, string suffix, Argument rd, Argument rs, Argument source)
    {
        var isSigned = suffix.Length == 0;
        emit.Add("mult" + suffix, rs, emit.InRegister(source));
        emit.Add("mfhi", emit.At);
        if (isSigned)
        {
            emit.Add("mflo", rd);
            emit.Add("sra", rd, rd, emit.Number(31));
        }

        SkipOne(emit, "beq", emit.At, isSigned ? rd : emit.Zero);
        emit.Add("break", emit.Number(MipsFaults.OverflowCode), emit.Number(0));
        emit.Add("mflo", rd);
    }

    private static void Divide(Emitter emit, string divide, string fetch, Argument rd, Argument rs, Argument source)
    {
        if (Emitter.ConstantOf(source) == 0)
        {
            emit.Layout.Diagnostics.Report(Rules.BadExpression, source.Span, "this divides by zero");
        }

        var divisor = emit.InRegister(source);

        // With $zero for its destination it is how compilers write the real instruction.
        var isBare = rd.Number == 0;
        if (!isBare && Emitter.ConstantOf(source) is null)
        {
            SkipOne(emit, "bne", divisor, emit.Zero);
            emit.Add("break", emit.Number(MipsFaults.ZeroDivisorCode), emit.Number(0));
        }

        emit.Add(divide, rs, divisor);
        if (!isBare)
        {
            emit.Add(fetch, rd);
        }
    }
}
