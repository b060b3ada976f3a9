using System.Numerics;
using System.Runtime.CompilerServices;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Assembling;

/// <summary>Turns bound statements into cells, checking that every value fits.</summary>
/// <remarks>
/// One routine both writes an instruction and finds out whether a form would fit, so the two cannot disagree. It relies on these rules:
/// <list type="bullet">
/// <item>An encoding starts with <see cref="Begin"/>, which sets the fields below. They mean nothing between encodings, and
/// encodings never nest, so an encoder serves one thread.</item>
/// <item>A <em>trial</em> reports nothing, and its bits are thrown away. Only <c>succeeded</c> is read afterwards.</item>
/// <item>A value that is missing or does not fit clears <c>succeeded</c> and is encoded as zero. The other operands are still
/// encoded, so each mistake is reported and the instruction keeps its length.</item>
/// <item>The <em>head</em> of a mode's pattern is its first bits, which fill the operand's field in the enclosing pattern. The
/// rest, such as extension words, follows everything encoded so far. A form has no head.</item>
/// </list>
/// </remarks>
internal sealed class Encoder(InstructionSet instructions, Evaluator evaluator, DiagnosticBag diagnostics, IntegerPool? integers = null)
{
    private const int AllOperands = -1;

    private readonly BitString bits = new();
    private Target target;
    private bool succeeded;

    public Evaluator Evaluator => evaluator;

    public DiagnosticBag Diagnostics => diagnostics;

    /// <summary>The length in cells of an instruction, with what its modes add.</summary>
    public int LengthOf(in Statement statement) => WidthOf(statement.Form, statement.Arguments) / instructions.CellBits;

    /// <summary>
    /// Follows the <see cref="Form.Otherwise"/> links of a statement and its modes to the first that fit.
    /// With <paramref name="keepLength"/> it takes only links that keep the length, and without it only those that change it.
    /// </summary>
    public Statement Choose(Statement statement, long? address, object? context, bool keepLength)
    {
        for (var i = 0; i < statement.Arguments.Length; i++)
        {
            while (FallbackMode(statement.Arguments[i], keepLength) is { } mode && !Fits(statement, address, context, onlyOperand: i))
            {
                statement = WithMode(statement, i, mode);
            }
        }

        while (FallbackForm(statement.Form, keepLength) is { } form && !Fits(statement, address, context, AllOperands))
        {
            statement = statement with { Form = form };
        }

        return statement;
    }

    /// <summary>Writes an instruction. Fields without a usable value are left zero, and the result is then false.</summary>
    public bool Write(Section section, long offset, int length, in Statement statement, string mnemonic, object? context)
    {
        var chosen = statement.Form.Substitute?.Invoke(statement, evaluator) ?? statement;
        EncodeStatement(chosen, new Target(section.Address + offset, length, mnemonic, context, IsTrial: false, section), AllOperands);
        for (var cell = 0; cell < length; cell += instructions.UnitCells)
        {
            var unit = bits.Read(cell * instructions.CellBits, instructions.UnitBits);
            var stored = instructions.Digits > 0 ? DecimalDigits.ValueOf(unit).GetValueOrDefault() : unit;
            section.Cells.Write(offset + cell, stored, instructions.UnitCells);
        }

        return succeeded;
    }

    /// <summary>Writes a data value as wide as its operand.</summary>
    public bool Write(Section section, long offset, ValueOperand operand, Argument argument, string mnemonic)
    {
        var cells = operand.Width / (section.Space.CellBytes * 8);
        Begin(new Target(section.Address + offset, cells, mnemonic, Context: null, IsTrial: false));
        section.Cells.Write(offset, EncodeValue(operand, argument, bitOffset: 0), cells);
        return succeeded;
    }

    private static Mode? FallbackMode(in Argument argument, bool keepLength)
    {
        if (argument.Payload is not ModeUse { Mode: { Otherwise: { } fallback } mode })
        {
            return null;
        }

        var hasSameLength = fallback.Pattern!.Width == mode.Pattern!.Width;
        return hasSameLength == keepLength ? fallback : null;
    }

    private static Form? FallbackForm(Form form, bool keepLength)
    {
        if (form is not { Otherwise: { } fallback, Pattern: { } pattern })
        {
            return null;
        }

        var hasSameLength = fallback.Pattern?.Width == pattern.Width;
        return hasSameLength == keepLength ? fallback : null;
    }

    private static Statement WithMode(in Statement statement, int index, Mode mode)
    {
        var arguments = Argument.Copy(statement.Arguments);
        var parts = ((ModeUse)arguments[index].Payload).Parts;
        arguments[index] = arguments[index] with { Payload = new ModeUse(mode, parts) };
        return statement with { Arguments = arguments };
    }

    private static int WidthOf(Template template, Argument[] arguments)
    {
        var width = template.Pattern!.Width;
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Payload is ModeUse use)
            {
                // The mode's head is counted already, as the operand's field.
                width += WidthOf(use.Mode, use.Parts) - template.Holes[i].Width;
            }
        }

        return width;
    }

    /// <summary>The number beyond 64 signed bits that an expression is, or names.</summary>
    private static BigInteger? LargeValueOf(Expr value) => value switch
    {
        LargeNumberExpr large => large.Value,
        SymbolExpr { Symbol.Resolved.Value: LargeNumberExpr large } => large.Value,
        _ => null,
    };

    /// <summary>Whether every register of the class is encoded as its number, with nothing to check.</summary>
    private static bool TakesAnyRegister(Operand operand) =>
        operand.GetType() == typeof(RegisterOperand) && ((RegisterOperand)operand).Step == 1;

    private void Begin(in Target where)
    {
        target = where;
        succeeded = true;
        bits.Clear();
    }

    private bool Fits(in Statement statement, long? address, object? context, int onlyOperand)
    {
        var trial = new Target(address, LengthOf(statement), statement.Form.Mnemonic, context, IsTrial: true);
        EncodeStatement(statement, trial, onlyOperand);
        return succeeded;
    }

    private void EncodeStatement(in Statement statement, in Target where, int onlyOperand)
    {
        Begin(where);
        var end = 0;
        EncodeTemplate(statement.Form, statement.Arguments, headWidth: 0, ref end, onlyOperand);
    }

    /// <summary>
    /// Returns the head of a pattern, and writes the rest from bit <paramref name="end"/>, which it moves on.
    /// Given <paramref name="onlyOperand"/>, it ignores the failures of the other operands.
    /// </summary>
    private ulong EncodeTemplate(Template template, Argument[] arguments, int headWidth, ref int end, int onlyOperand = AllOperands)
    {
        // Where the pattern would start if its head stood just before the rest.
        var origin = end - headWidth;
        end = origin + template.Pattern!.Width;
        ulong head = 0;
        foreach (var piece in template.FixedBits)
        {
            head |= Put(piece.Value, piece.Offset, piece.Width, origin, headWidth);
        }

        var fields = template.Fields;
        for (var i = 0; i < arguments.Length; i++)
        {
            var succeededBefore = succeeded;
            var raw = EncodeOperand(template.Holes[i], arguments[i], fields[i], origin, ref end);
            if (onlyOperand != AllOperands && onlyOperand != i)
            {
                succeeded = succeededBefore;
            }

            foreach (var piece in fields[i])
            {
                var value = (raw >> piece.LowBit) & Bits.Mask(piece.Width);
                head |= Put(value, piece.Offset, piece.Width, origin, headWidth);
            }
        }

        return head;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong EncodeOperand(Operand operand, in Argument argument, PatternPiece[] field, int origin, ref int end)
    {
        if (argument.Payload is RegisterExpr register && TakesAnyRegister(operand))
        {
            return (ulong)register.Value;
        }

        if (operand is ModeOperand modes)
        {
            return argument.Payload is ModeUse use ? EncodeMode(modes, use, argument, ref end) : FailSilently();
        }

        var offsetInPattern = field.Length > 0 ? field[0].Offset : 0;
        return EncodeValue(operand, argument, Math.Max(0, origin + offsetInPattern));
    }

    /// <summary>Writes the part of a piece that lies beyond the head, and returns the part that lies in it, in its place there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Put(ulong value, int offset, int width, int origin, int headWidth)
    {
        var bitsBeyondHead = Math.Min(width, offset + width - headWidth);
        if (bitsBeyondHead <= 0)
        {
            return value << -bitsBeyondHead;
        }

        bits.Write(origin + offset + width - bitsBeyondHead, bitsBeyondHead, value);
        return bitsBeyondHead == width ? 0 : value >> bitsBeyondHead;
    }

    private ulong EncodeMode(ModeOperand operand, ModeUse use, in Argument argument, ref int end)
    {
        if (!operand.Allows(use.Mode))
        {
            Fail(Disallowed(operand, use.Mode), argument);
        }

        return EncodeTemplate(use.Mode, use.Parts, operand.Width, ref end);
    }

    private Problem Disallowed(ModeOperand operand, Mode used)
    {
        var allowed = string.Join(", ", operand.Decodable.Select(mode => mode.Syntax.ToString()).Distinct());
        return new Problem(Rules.IllegalOperand, $"{target.Mnemonic} does not allow {used.Summary} here; it allows {allowed}");
    }

    private ulong EncodeValue(Operand operand, in Argument argument, int bitOffset)
    {
        var source = argument.Value;
        if (operand.Width == 64 && EncodeLargeValue(operand, source) is { } large)
        {
            return large;
        }

        var evaluated = source is NumberExpr plain ? plain.Value : evaluator.Evaluate(source, argument.Span);
        var lacksAddress = target.Address is null && operand is ValueOperand { DependsOnAddress: true };
        if (evaluated is not { } number || lacksAddress)
        {
            return FailSilently();
        }

        var site = instructions.SiteOf(target.Address.GetValueOrDefault(), target.Length, bitOffset, target.Context);
        var value = new FieldValue(number, source, target.Mnemonic, site) { Span = argument.Span, Section = target.Section };
        var raw = (ulong)number;
        var problem = operand switch
        {
            RegisterOperand register => register.Encode(value, out raw),
            ValueOperand immediate => immediate.Encode(value, out raw),
            _ => null,
        };
        if (problem is { Rule.Severity: AssemblySeverity.Error })
        {
            return Fail(problem, argument);
        }

        if (problem is not null && !target.IsTrial)
        {
            diagnostics.Report(problem, argument.Span);
        }

        var needsHandle = operand is ValueOperand { IsUnbounded: true } && !IntegerPool.IsSmall(raw);
        return needsHandle ? HandleOf(number) : raw;
    }

    /// <summary>The bits of a 64-bit field for a number beyond 64 signed bits. Null for any other value, or if it does not fit.</summary>
    private ulong? EncodeLargeValue(Operand operand, Expr source)
    {
        if (LargeValueOf(source) is not { } value)
        {
            return null;
        }

        if (operand is ValueOperand { IsUnbounded: true })
        {
            return HandleOf(value);
        }

        var takesAllBits = operand is not ValueOperand { Maximum: < long.MaxValue };
        var fitsUnsigned = value.Sign > 0 && value <= ulong.MaxValue;
        return takesAllBits && fitsUnsigned ? (ulong)value : null;
    }

    // Only the linker has a pool, so layout leaves such values to a fixup.
    private ulong HandleOf(BigInteger value) => integers?.Encode(value) ?? FailSilently();

    private ulong Fail(Problem problem, in Argument argument)
    {
        if (!target.IsTrial)
        {
            diagnostics.Report(problem, argument.Span);
        }

        return FailSilently();
    }

    /// <summary>Fails for a value that is not known yet, or whose mistake has been reported elsewhere.</summary>
    private ulong FailSilently()
    {
        succeeded = false;
        return 0;
    }

    /// <summary>What is being encoded. The address is null while the section has none.</summary>
    private readonly record struct Target(
        long? Address, int Length, string Mnemonic, object? Context, bool IsTrial, Section? Section = null);
}
