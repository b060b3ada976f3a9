using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// SPIM's expansions. Some of them branch within themselves, and so go wrong with delay slots; there they fill their own slots,
/// or do without the branch.
/// </summary>
internal sealed class SpimEmitter(MipsCard card, Layout layout, SourceSpan span) : Emitter(card, layout, span)
{
    public override void Load(Argument rd, Argument value)
    {
        if (IsUnsignedHalf(value))
        {
            Add("ori", rd, Zero, value);
        }
        else if ((value.Number & 0xFFFF) == 0)
        {
            Add("lui", rd, Apply(Upper, value));
        }
        else
        {
            LoadByHalves(rd, value);
        }
    }

    public override void LoadAddress(Argument rd, AddressParts address)
    {
        if (address.Base.Number == 0)
        {
            Load(rd, address.Offset);
        }
        else
        {
            Compute("add", "addi", rd, address.Base, address.Offset);
        }
    }

    public override void Access(string mnemonic, Argument register, AddressParts address) =>
        AccessPart(new(mnemonic, register, 0), address);

    public override void AccessBoth(PartAccess first, PartAccess second, AddressParts address)
    {
        // The first load would overwrite the address that the second needs.
        if (first.Mnemonic[0] == 'l' && first.Register.Number == address.Base.Number)
        {
            LoadAddress(At, address);
            address = new AddressParts(Number(0), At);
        }

        base.AccessBoth(first, second, address);
    }

    public override void Subtract(string suffix, Argument rd, Argument rs, Argument value)
    {
        if (value.Number > int.MinValue || value.Payload == Expr.Unknown)
        {
            Compute("add" + suffix, "addi" + suffix, rd, rs, value with { Payload = NumberExpr.Zero - value.Value });
        }
        else
        {
            Add("sub" + suffix, rd, rs, InRegister(value));
        }
    }

    public override void Divide(string suffix, string fetch, Argument rd, Argument rs, Argument source)
    {
        if (ConstantOf(source) == 0)
        {
            Layout.Diagnostics.Report(Rules.BadExpression, source.Span, "this divides by zero");
        }

        var divisor = InRegister(source);

        // With $zero for its destination it is how compilers write the real instruction.
        var isBare = rd.Number == 0;
        if (!isBare && ConstantOf(source) is null)
        {
            SkipOne("bne", divisor, Zero);
            Break(MipsFaults.ZeroDivisorCode);
        }

        Add("div" + suffix, rs, divisor);
        if (!isBare)
        {
            Add(fetch, rd);
        }
    }

    public override void Absolute(Argument rd, Argument rs)
    {
        if (rd.Number != rs.Number)
        {
            Add("addu", rd, Zero, rs);
        }

        SkipOne("bgez", rs);
        Add("sub", rd, Zero, rs);
    }

    public override void SetOnEqual(Argument rd, Argument rs, Argument rt, bool isEqual)
    {
        if (!HasDelaySlots)
        {
            Add("beq", rt, rs, Ahead(3));
            Add("ori", rd, Zero, Number(isEqual ? 0 : 1));
            SkipOne("beq", Zero, Zero);
            Add("ori", rd, Zero, Number(isEqual ? 1 : 0));
            return;
        }

        Add("xor", rd, rs, rt);
        if (isEqual)
        {
            Add("sltiu", rd, rd, Number(1));
        }
        else
        {
            Add("sltu", rd, Zero, rd);
        }
    }

    public override void SetOnOrder(string suffix, Argument rd, Argument rs, Argument rt, bool isAtMost)
    {
        var low = isAtMost ? rs : rt;
        var high = isAtMost ? rt : rs;
        if (HasDelaySlots)
        {
            Add("slt" + suffix, rd, high, low);
            Add("xori", rd, rd, Number(1));
            return;
        }

        Add("bne", rt, rs, Ahead(3));
        Add("ori", rd, Zero, Number(1));
        SkipOne("beq", Zero, Zero);
        Add("slt" + suffix, rd, low, high);
    }

    public override void BranchOnGreater(string suffix, Argument rs, Argument source, Argument target, bool isGreater)
    {
        var constant = ConstantOf(source);
        var isSigned = suffix.Length == 0;
        var mayBranchWithin = !isSigned && !HasDelaySlots;
        if (isSigned && constant < int.MaxValue)
        {
            BranchOnLess(suffix, rs, Number(constant.Value + 1), target, isLess: !isGreater);
        }
        else if (mayBranchWithin && constant is not null)
        {
            Load(At, source);
            Add("beq", At, rs, isGreater ? Ahead(3) : target);
            BranchOnLess(suffix, rs, At, target, isLess: !isGreater);
        }
        else
        {
            BranchOnLess(suffix, InRegister(source), rs, target, isLess: isGreater);
        }
    }

    public override void Break(int code) => Add("break", Number(code), Number(0));

    protected override Argument LoadOperand(Argument value) => value.Number == 0 ? Zero : LoadOversized(value);

    protected override Argument LoadOversized(Argument value)
    {
        Load(At, value);
        return At;
    }

    protected override void AccessPart(PartAccess part, AddressParts address)
    {
        var offset = Plus(address.Offset, part.Beyond);
        if (Fits(Card.Offset, offset))
        {
            Add(part.Mnemonic, part.Register, offset, address.Base);
        }
        else
        {
            AccessFar(part.Mnemonic, part.Register, offset, address.Base.Number == 0 ? null : address.Base);
        }
    }
}
