using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Adds the real instructions of one pseudo-instruction. As in SPIM, whatever does not fit a field goes through $at.</summary>
internal sealed class Emitter(MipsCard card, Layout layout, SourceSpan span)
{
    // The halves that lui and ori join. A value beyond 32 bits is left whole, for lui to refuse.
    private static readonly ExprFunction Upper =
        new("upper", "The high half of a word.", value => MipsDialect.IsWord(value) ? (value >> 16) & 0xFFFF : value);
    private static readonly ExprFunction Lower = new("lower", "The low half of a word.", value => value & 0xFFFF);

    public Layout Layout => layout;

    public bool HasDelaySlots => card.Set.HasDelaySlots;

    public Argument Zero => Register(0);

    public Argument At => Register(1);

    public static bool IsRegister(Argument argument) => argument.Payload is RegisterExpr;

    public static long? ConstantOf(Argument argument) => IsRegister(argument) ? null : argument.Number;

    public Argument Number(long value) => new(new NumberExpr(value), span);

    /// <summary>The address some instructions on from the one that uses it.</summary>
    public Argument Ahead(int instructions) => new(Expr.Here + new NumberExpr(4 * instructions), span);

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

    /// <summary>Checks a constant, and makes it signed, so that 0xffffffff is -1.</summary>
    public Argument AsWord(Argument value) => value.Payload is NumberExpr or LargeNumberExpr
        ? value with { Payload = new NumberExpr((int)(layout.Constant(value, int.MinValue, uint.MaxValue, "32-bit value") ?? 1)) }
        : value;

    public void Add(string mnemonic, params Argument[] arguments) => layout.Add(new Statement(card.Real[mnemonic], arguments, span));

    public void Load(Argument rd, Argument value)
    {
        if (value.Payload == Expr.Unknown || value.Number is >= 0 and <= ushort.MaxValue)
        {
            Add("ori", rd, Zero, value);
        }
        else if ((value.Number & 0xFFFF) == 0)
        {
            Add("lui", rd, Apply(Upper, value));
        }
        else
        {
            Add("lui", At, Apply(Upper, value));
            Add("ori", rd, At, Apply(Lower, value));
        }
    }

    /// <summary>A register that holds an operand: itself, $zero or $at.</summary>
    public Argument InRegister(Argument source)
    {
        if (IsRegister(source))
        {
            return source;
        }

        if (source.Number == 0)
        {
            return Zero;
        }

        Load(At, source);
        return At;
    }

    /// <summary>
    /// An operation by its instruction with an immediate where the operand fits that, and otherwise by the one with a register.
    /// </summary>
    public void Compute(string byRegister, string byImmediate, Argument rd, Argument rs, Argument source)
    {
        var field = (ValueOperand)card.Real[byImmediate].Holes[2];
        if (!Fits(field, source))
        {
            Add(byRegister, rd, rs, InRegister(source));
        }
        else
        {
            // %lo is signed, but the logical instructions want the same 16 bits unsigned.
            var isSignedHalf = field.Minimum == 0 && source.Payload is UnaryExpr;
            Add(byImmediate, rd, rs, isSignedHalf ? Apply(Lower, source) : source);
        }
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

    public AddressParts PartsOf(Argument address) => (address.Payload as ModeUse)?.Parts switch
    {
        [var offset, var from] => new(AsWord(offset), from),
        [var only] => IsRegister(only) ? new(Number(0), only) : new(AsWord(only), Zero),
        _ => new(address, address),
    };

    public void LoadAddress(Argument rd, AddressParts address)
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

    /// <summary>A load or store at an address, or some bytes beyond it.</summary>
    public void Access(string mnemonic, Argument register, AddressParts address, int beyond = 0)
    {
        var offset = beyond == 0 ? address.Offset : address.Offset with { Payload = address.Offset.Value + new NumberExpr(beyond) };
        if (Fits(card.Offset, offset))
        {
            Add(mnemonic, register, offset, address.Base);
            return;
        }

        Add("lui", At, Apply(MipsDialect.High, offset));
        if (address.Base.Number != 0)
        {
            Add("addu", At, At, address.Base);
        }

        Add(mnemonic, register, Apply(MipsDialect.Low, offset), At);
    }

    private static bool Fits(ValueOperand field, Argument value) => ConstantOf(value) is { } number
        ? number >= field.Minimum && number <= field.Maximum
        : value.Payload == Expr.Unknown || (value.Payload as UnaryExpr)?.Function == MipsDialect.Low;

    private static Argument Apply(ExprFunction function, Argument value) => value with { Payload = UnaryExpr.Of(function, value.Value) };

    private Argument Register(int number) => new(new RegisterExpr(card.Cpu.Integer, number), span);
}
