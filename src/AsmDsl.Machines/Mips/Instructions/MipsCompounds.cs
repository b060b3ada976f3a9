using AsmDsl.Assembling;

namespace AsmDsl.Machines.Mips;

/// <summary>The arithmetic pseudo-instructions that always take several words.</summary>
internal sealed class MipsCompounds(MipsCard card) : MipsTable(card)
{
    public override void Add()
    {
        Pseudo("abs", $"{Rd}, {Rs}", "Takes the absolute value, and faults on overflow.", (emit, a) => emit.Absolute(a[0], a[1]));
        Ternary("rol", "Rotates left.", (emit, rd, rs, count) => emit.Rotate(isLeft: true, rd, rs, count));
        Ternary("ror", "Rotates right.", (emit, rd, rs, count) => emit.Rotate(isLeft: false, rd, rs, count));
        Ternary("seq", "Gives 1 if the two are equal, and otherwise 0.", (emit, rd, rs, source) =>
            emit.SetOnEqual(rd, rs, emit.InRegister(source), isEqual: true));
        Ternary("sne", "Gives 1 if the two differ, and otherwise 0.", (emit, rd, rs, source) =>
            emit.SetOnEqual(rd, rs, emit.InRegister(source), isEqual: false));
        Ternary("mulu", "Multiplies, unsigned, and keeps the low word.", (emit, rd, rs, source) =>
        {
            emit.Add("multu", rs, emit.InRegister(source));
            emit.Add("mflo", rd);
        });

        foreach (var (u, how) in new[] { ("", "signed"), ("u", "unsigned") })
        {
            Ternary("mulo" + u, $"Multiplies, {how}, and faults on overflow.", (emit, rd, rs, source) => Multiply(emit, u, rd, rs, source));
            Ternary("div" + u, $"Divides, {how}, and faults if the divisor is zero.", (emit, rd, rs, source) =>
                emit.Divide(u, "mflo", rd, rs, source));
            Ternary("rem" + u, $"Takes the remainder, {how}, and faults if the divisor is zero.", (emit, rd, rs, source) =>
                emit.Divide(u, "mfhi", rd, rs, source));
            Ternary("sgt" + u, $"Gives 1 if the first is greater, {how}, and otherwise 0.", (emit, rd, rs, source) =>
                emit.Add("slt" + u, rd, emit.InRegister(source), rs));
            Ternary("sge" + u, $"Gives 0 if the first is less, {how}, and otherwise 1.", (emit, rd, rs, source) =>
                emit.SetOnOrder(u, rd, rs, emit.InRegister(source), isAtMost: false));
            Ternary("sle" + u, $"Gives 0 if the first is greater, {how}, and otherwise 1.", (emit, rd, rs, source) =>
                emit.SetOnOrder(u, rd, rs, emit.InRegister(source), isAtMost: true));
        }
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

        emit.SkipOne("beq", emit.At, isSigned ? rd : emit.Zero);
        emit.Break(MipsFaults.OverflowCode);
        emit.Add("mflo", rd);
    }
}
