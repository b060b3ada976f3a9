using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// MARS's expansions. It goes by how an operand is written, and by whether a constant fits 16 bits signed, 16 bits unsigned or neither.
/// It makes no shorter form for a zero, so some are longer than they need be; a program can see that in its addresses and in $at.
/// </summary>
internal sealed class MarsEmitter(MipsCard card, Layout layout, SourceSpan span) : Emitter(card, layout, span)
{
    public override void ComputeWithConstant(string byRegister, string byImmediate, Argument rd, Argument rs, Argument value)
    {
        if (byRegister == "addu")
        {
            Add(byRegister, rd, rs, LoadOversized(value));
        }
        else
        {
            Compute(byRegister, byImmediate, rd, rs, value);
        }
    }

    public override void Load(Argument rd, Argument value)
    {
        if (IsSignedHalf(value))
        {
            Add("addiu", rd, Zero, value);
        }
        else
        {
            LoadUnsigned(rd, value);
        }
    }

    public override void LoadAddress(Argument rd, AddressParts address)
    {
        if (!address.HasBase)
        {
            Load(rd, address.Offset);
        }
        else if (!address.HasOffset)
        {
            Add("addi", rd, address.Base, address.Offset);
        }
        else
        {
            LoadUnsigned(At, address.Offset);
            Add("add", rd, address.Base, At);
        }
    }

    public override void Access(string mnemonic, Argument register, AddressParts address)
    {
        var isFloating = mnemonic.EndsWith("c1", StringComparison.Ordinal);
        if (IsSignedHalf(address.Offset))
        {
            Add(mnemonic, register, address.Offset, address.Base);
        }
        else if (IsUnsignedHalf(address.Offset) && !isFloating)
        {
            LoadUnsigned(At, address.Offset);
            if (address.HasBase)
            {
                Add("addu", At, At, address.Base);
            }

            Add(mnemonic, register, Number(0), At);
        }
        else
        {
            AccessFar(mnemonic, register, address.Offset, address.HasBase ? address.Base : null);
        }
    }

    /// <summary>These have no short form for an offset from a register.</summary>
    public override void AccessReal(string mnemonic, Argument register, AddressParts address)
    {
        if (address is { HasOffset: true, HasBase: true })
        {
            AccessFar(mnemonic, register, address.Offset, address.Base);
        }
        else
        {
            Access(mnemonic, register, address);
        }
    }

    public override void Subtract(string suffix, Argument rd, Argument rs, Argument value) =>
        Add("sub" + suffix, rd, rs, suffix.Length == 0 ? LoadOperand(value) : LoadOversized(value));

    public override void Divide(string suffix, string fetch, Argument rd, Argument rs, Argument source)
    {
        if (IsRegister(source))
        {
            SkipOne("bne", source, Zero);
            Break(MipsFaults.ZeroDivisorCode);
        }
        else if (source.Number == 0)
        {
            Layout.Diagnostics.Report(Rules.MisleadingSource, source.Span,
                "this divides by zero, which gives whatever hi or lo held before");
        }

        Add("div" + suffix, rs, InRegister(source));
        Add(fetch, rd);
    }

    public override void Absolute(Argument rd, Argument rs)
    {
        Add("sra", At, rs, Number(31));
        Add("xor", rd, At, rs);
        Add("subu", rd, rd, At);
    }

    public override void SetOnEqual(Argument rd, Argument rs, Argument rt, bool isEqual)
    {
        Add("subu", rd, rs, rt);
        if (isEqual)
        {
            LoadUnsigned(At, Number(1));
            Add("sltu", rd, rd, At);
        }
        else
        {
            Add("sltu", rd, Zero, rd);
        }
    }

    public override void SetOnOrder(string suffix, Argument rd, Argument rs, Argument rt, bool isAtMost)
    {
        Add("slt" + suffix, rd, isAtMost ? rt : rs, isAtMost ? rs : rt);
        LoadUnsigned(At, Number(1));
        Add("subu", rd, At, rd);
    }

    public override void BranchOnGreater(string suffix, Argument rs, Argument source, Argument target, bool isGreater)
    {
        var hasSignedConstant = suffix.Length == 0 && !IsRegister(source);
        if (hasSignedConstant && !IsSignedHalf(source))
        {
            // The sum wraps for the greatest integer, so that branch goes the wrong way, as it does in MARS.
            BranchOnLess(suffix, rs, LoadOversized(Plus(source, 1)), target, isLess: !isGreater);
        }
        else if (hasSignedConstant && !isGreater)
        {
            Add("addi", At, rs, Number(-1));
            BranchOnLess(suffix, At, source, target, isLess: true);
        }
        else
        {
            BranchOnLess(suffix, InRegister(source), rs, target, isLess: isGreater);
        }
    }

    public override void Break(int code) => Add("break", Number(0), Number(0));

    protected override Argument LoadOperand(Argument value)
    {
        if (!IsSignedHalf(value))
        {
            return LoadOversized(value);
        }

        Add("addi", At, Zero, value);
        return At;
    }

    protected override Argument LoadOversized(Argument value)
    {
        LoadByHalves(At, value);
        return At;
    }

    /// <summary>An offset that was written is used as it stands, or else taken for a far one. MARS does not see if the sum fits.</summary>
    protected override void AccessPart(PartAccess part, AddressParts address)
    {
        var offset = Plus(address.Offset, part.Beyond);
        var isAsWritten = address.HasBase && part.Beyond == 0 && IsSignedHalf(offset);
        if (isAsWritten || !address.HasOffset)
        {
            Add(part.Mnemonic, part.Register, offset, address.Base);
        }
        else
        {
            AccessFar(part.Mnemonic, part.Register, offset, address.HasBase ? address.Base : null);
        }
    }

    private bool IsSignedHalf(Argument value) => Fits(Card.Signed, value);

    private void LoadUnsigned(Argument rd, Argument value)
    {
        if (IsUnsignedHalf(value))
        {
            Add("ori", rd, Zero, value);
        }
        else
        {
            LoadByHalves(rd, value);
        }
    }
}
