using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// Adds the real instructions of one pseudo-instruction. Whatever does not fit a field goes through $at. The abstract members are the
/// expansions on which SPIM and MARS differ.
/// </summary>
internal abstract class Emitter(MipsCard card, Layout layout, SourceSpan span)
{
    // The halves that lui and ori join. A value beyond 32 bits is left whole, for lui to refuse.
    protected static readonly ExprFunction Upper =
        new("upper", "The high half of a word.", value => MipsDialect.IsWord(value) ? (value >> 16) & 0xFFFF : value);
    protected static readonly ExprFunction Lower = new("lower", "The low half of a word.", value => value & 0xFFFF);

    public Layout Layout => layout;

    public Argument Zero => Register(0);

    public Argument At => Register(1);

    protected MipsCard Card => card;

    protected bool HasDelaySlots => card.Set.HasDelaySlots;

    public Argument Number(long value) => new(new NumberExpr(value), span);

    /// <summary>The register after one, for the high word of a pair.</summary>
    public Argument After(Argument register)
    {
        if (register.Payload is not RegisterExpr first)
        {
            return register;
        }

        if (first.Value == 31)
        {
            layout.Diagnostics.Report(Rules.IllegalOperand, register.Span,
                "this uses two registers in a row, and none comes after register 31; use a lower one");
        }

        return register with { Payload = new RegisterExpr(first.Class, (int)(first.Value + 1) % 32) };
    }

    /// <summary>
    /// Checks what the real instructions would not: that a constant fits a word, and that a pair of registers starts where it may.
    /// </summary>
    public Argument Check(string mnemonic, Operand operand, Argument argument)
    {
        var problem = operand is RegisterOperand { Step: > 1 } pair && argument.Payload is RegisterExpr first
            ? pair.Encode(new FieldValue(first.Value, first, mnemonic, default), out _)
            : null;
        if (problem is { } found)
        {
            layout.Diagnostics.Report(found, argument.Span);
        }

        return operand == card.Word ? AsWord(argument) : argument;
    }

    public AddressParts PartsOf(Argument address) => (address.Payload as ModeUse)?.Parts switch
    {
        [var offset, var from] => new(AsWord(offset), from),
        [var only] when IsRegister(only) => new(Number(0), only, HasOffset: false),
        [var only] => new(AsWord(only), Zero, HasBase: false),
        _ => new(address, address),
    };

    public void Add(string mnemonic, params Argument[] arguments) => layout.Add(new Statement(card.Real[mnemonic], arguments, span));

    /// <summary>A register that holds an operand: itself, $zero or $at.</summary>
    public Argument InRegister(Argument source) => IsRegister(source) ? source : LoadOperand(source);

    /// <summary>Branches past the instruction that is added next.</summary>
    public void SkipOne(string branch, params Argument[] registers)
    {
        Add(branch, [.. registers, Ahead(HasDelaySlots ? 3 : 2)]);
        if (HasDelaySlots)
        {
            Add("sll", Zero, Zero, Number(0));
        }
    }

    public void BranchOnLess(string suffix, Argument rs, Argument source, Argument target, bool isLess)
    {
        Compute("slt" + suffix, "slti" + suffix, At, rs, source);
        Add(isLess ? "bne" : "beq", At, Zero, target);
    }

    public void Rotate(bool isLeft, Argument rd, Argument rs, Argument count)
    {
        var forth = isLeft ? "sll" : "srl";
        var back = isLeft ? "srl" : "sll";
        if (IsRegister(count))
        {
            Add("subu", At, Zero, count);
            Add(back + "v", At, rs, At);
            Add(forth + "v", rd, rs, count);
        }
        else
        {
            var remaining = BinaryExpr.Of(ExprOperator.And, NumberExpr.Zero - count.Value, new NumberExpr(31), default);
            Add(back, At, rs, count with { Payload = remaining });
            Add(forth, rd, rs, count);
        }

        Add("or", rd, rd, At);
    }

    /// <summary>An operation that was written with its mnemonic for registers, such as <c>add</c>, but with a constant.</summary>
    public virtual void ComputeWithConstant(string byRegister, string byImmediate, Argument rd, Argument rs, Argument value) =>
        Compute(byRegister, byImmediate, rd, rs, value);

    /// <summary>
    /// An operation by its instruction with an immediate where the operand fits that, and otherwise by the one with a register.
    /// </summary>
    public void Compute(string byRegister, string byImmediate, Argument rd, Argument rs, Argument source)
    {
        var field = (ValueOperand)card.Real[byImmediate].Holes[2];
        if (!Fits(field, source))
        {
            Add(byRegister, rd, rs, IsRegister(source) ? source : LoadOversized(source));
        }
        else
        {
            // %lo is signed, but the logical instructions want the same 16 bits unsigned.
            var isSignedHalf = field.Minimum == 0 && source.Payload is UnaryExpr;
            Add(byImmediate, rd, rs, isSignedHalf ? Apply(Lower, source) : source);
        }
    }

    /// <summary>The expansion of <c>li</c>.</summary>
    public abstract void Load(Argument rd, Argument value);

    public abstract void LoadAddress(Argument rd, AddressParts address);

    /// <summary>A load or store at any address.</summary>
    public abstract void Access(string mnemonic, Argument register, AddressParts address);

    /// <summary>The same, where it was written as <c>l.s</c> or the like, and not by its real mnemonic.</summary>
    public virtual void AccessReal(string mnemonic, Argument register, AddressParts address) => Access(mnemonic, register, address);

    /// <summary>The two loads or stores of a value that is longer than a word, or is not aligned.</summary>
    public virtual void AccessBoth(PartAccess first, PartAccess second, AddressParts address)
    {
        AccessPart(first, address);
        AccessPart(second, address);
    }

    public void StoreUnalignedHalf(Argument rt, AddressParts address)
    {
        AccessPart(new("sb", rt, 0), address);
        Rotate(isLeft: false, rt, rt, Number(8));
        AccessPart(new("sb", rt, 1), address);
        Rotate(isLeft: true, rt, rt, Number(8));
    }

    /// <summary>Subtracts a constant. The suffix, here and below, is <c>u</c> for the unsigned operation and otherwise empty.</summary>
    public abstract void Subtract(string suffix, Argument rd, Argument rs, Argument value);

    /// <summary>Divides, and takes the quotient or remainder with the instruction <paramref name="fetch"/>.</summary>
    public abstract void Divide(string suffix, string fetch, Argument rd, Argument rs, Argument source);

    public abstract void Absolute(Argument rd, Argument rs);

    public abstract void SetOnEqual(Argument rd, Argument rs, Argument rt, bool isEqual);

    /// <summary>Gives 1 if <paramref name="rs"/> is at most <paramref name="rt"/>, or if it is at least that.</summary>
    public abstract void SetOnOrder(string suffix, Argument rd, Argument rs, Argument rt, bool isAtMost);

    /// <summary>MIPS can only test for less, so this takes several ways round.</summary>
    public abstract void BranchOnGreater(string suffix, Argument rs, Argument source, Argument target, bool isGreater);

    /// <summary>The <c>break</c> of a check that has failed, for one of the codes in <see cref="MipsFaults"/>.</summary>
    public abstract void Break(int code);

    protected static bool IsRegister(Argument argument) => argument.Payload is RegisterExpr;

    protected static long? ConstantOf(Argument argument) => IsRegister(argument) ? null : argument.Number;

    protected static bool Fits(ValueOperand field, Argument value) => ConstantOf(value) is { } number
        ? number >= field.Minimum && number <= field.Maximum
        : value.Payload == Expr.Unknown || (value.Payload as UnaryExpr)?.Function == MipsDialect.Low;

    protected static bool IsUnsignedHalf(Argument value) => value.Payload == Expr.Unknown || value.Number is >= 0 and <= ushort.MaxValue;

    protected static Argument Apply(ExprFunction function, Argument value) => value with { Payload = UnaryExpr.Of(function, value.Value) };

    protected static Argument Plus(Argument value, int addend) =>
        addend == 0 ? value : value with { Payload = value.Value + new NumberExpr(addend) };

    protected abstract void AccessPart(PartAccess part, AddressParts address);

    /// <summary>Puts a constant operand in a register, and gives that.</summary>
    protected abstract Argument LoadOperand(Argument value);

    /// <summary>Does the same for a constant that has turned out not to fit an immediate.</summary>
    protected abstract Argument LoadOversized(Argument value);

    /// <summary>The address some instructions on from the one that uses it.</summary>
    protected Argument Ahead(int instructions) => new(Expr.Here + new NumberExpr(4 * instructions), span);

    protected void LoadByHalves(Argument rd, Argument value)
    {
        Add("lui", At, Apply(Upper, value));
        Add("ori", rd, At, Apply(Lower, value));
    }

    /// <summary>A load or store with the high half of its offset in $at.</summary>
    protected void AccessFar(string mnemonic, Argument register, Argument offset, Argument? from)
    {
        Add("lui", At, Apply(MipsDialect.High, offset));
        if (from is { } added)
        {
            Add("addu", At, At, added);
        }

        Add(mnemonic, register, Apply(MipsDialect.Low, offset), At);
    }

    /// <summary>Checks a constant, and makes it signed, so that 0xffffffff is -1.</summary>
    private Argument AsWord(Argument value) => value.Payload is NumberExpr or LargeNumberExpr
        ? value with { Payload = new NumberExpr((int)(layout.Constant(value, int.MinValue, uint.MaxValue, "32-bit value") ?? 1)) }
        : value;

    private Argument Register(int number) => new(new RegisterExpr(card.Cpu.Integer, number), span);
}
