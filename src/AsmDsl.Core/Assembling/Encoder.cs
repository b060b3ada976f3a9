using System.Numerics;
using System.Runtime.CompilerServices;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Assembling;

/// <summary>Turns bound statements into cells, checking that every value fits.</summary>
internal sealed class Encoder(InstructionSet instructions, Evaluator evaluator, DiagnosticBag diagnostics, IntegerPool? integers = null)
{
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
            while (statement.Arguments[i].Payload is ModeUse { Mode.Otherwise: { } other } use
                && other.Pattern!.Width == use.Mode.Pattern!.Width == keepLength
                && !Fits(statement, address, context, onlyOperand: i))
            {
                Argument[] arguments = [.. statement.Arguments];
                arguments[i] = arguments[i] with { Payload = new ModeUse(other, use.Parts) };
                statement = statement with { Arguments = arguments };
            }
        }

        while (statement.Form is { Otherwise: { } other, Pattern: { } pattern }
            && other.Pattern?.Width == pattern.Width == keepLength
            && !Fits(statement, address, context, onlyOperand: -1))
        {
            statement = statement with { Form = other };
        }

        return statement;
    }

    /// <summary>Writes an instruction. Fields without a usable value are left zero, and the result is then false.</summary>
    public bool Write(Section section, long offset, int length, in Statement statement, string mnemonic, object? context)
    {
        Encode(statement, new Target(section.Address + offset, length, mnemonic, context, IsTrial: false), onlyOperand: -1);
        for (var cell = 0; cell < length; cell += instructions.UnitCells)
        {
            section.Cells.Write(offset + cell, bits.Read(cell * instructions.CellBits, instructions.UnitBits), instructions.UnitCells);
        }

        return succeeded;
    }

    /// <summary>Writes a data value as wide as its operand.</summary>
    public bool Write(Section section, long offset, ValueOperand operand, Argument argument, string mnemonic)
    {
        var cells = operand.Width / (section.Space.CellBytes * 8);
        (target, succeeded) = (new Target(section.Address + offset, cells, mnemonic, null, IsTrial: false), true);
        section.Cells.Write(offset, EncodeValue(operand, argument, 0), cells);
        return succeeded;
    }

    private static int WidthOf(Template template, Argument[] arguments)
    {
        var width = template.Pattern!.Width;
        for (var i = 0; i < arguments.Length; i++)
        {
            width += arguments[i].Payload is ModeUse use ? WidthOf(use.Mode, use.Parts) - template.Holes[i].Width : 0;
        }

        return width;
    }

    private static BigInteger? WholeValue(Expr value) => value switch
    {
        LargeNumberExpr large => large.Value,
        SymbolExpr reference => ((reference.Symbol.Definition ?? reference.Symbol).Value as LargeNumberExpr)?.Value,
        _ => null,
    };

    private bool Fits(in Statement statement, long? address, object? context, int onlyOperand)
    {
        Encode(statement, new Target(address, LengthOf(statement), statement.Form.Mnemonic, context, IsTrial: true), onlyOperand);
        return succeeded;
    }

    private void Encode(in Statement statement, Target where, int onlyOperand)
    {
        (target, succeeded) = (where, true);
        bits.Clear();
        var end = 0;
        Encode(statement.Form, statement.Arguments, 0, ref end, onlyOperand);
    }

    /// <summary>Returns the first <paramref name="headWidth"/> bits of a pattern, and writes the rest from <paramref name="end"/>.</summary>
    private ulong Encode(Template template, Argument[] arguments, int headWidth, ref int end, int onlyOperand = -1)
    {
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
            var (operand, before) = (template.Holes[i], succeeded);
            var raw = arguments[i].Payload switch
            {
                RegisterExpr register when operand.GetType() == typeof(RegisterOperand) && ((RegisterOperand)operand).Step == 1 => (ulong)register.Value,
                ModeUse use => EncodeMode((ModeOperand)operand, use, arguments[i], ref end),
                _ when operand is ModeOperand => Fail(null, arguments[i]),
                _ => EncodeValue(operand, arguments[i], Math.Max(0, origin + (fields[i] is [var first, ..] ? first.Offset : 0))),
            };
            succeeded = onlyOperand < 0 || onlyOperand == i ? succeeded : before;
            foreach (var piece in fields[i])
            {
                head |= Put((raw >> piece.LowBit) & Bits.Mask(piece.Width), piece.Offset, piece.Width, origin, headWidth);
            }
        }

        return head;
    }

    /// <summary>Writes the part of a piece that lies beyond the head, and returns the part that lies in it, in its place there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Put(ulong value, int offset, int width, int origin, int headWidth)
    {
        var beyond = Math.Min(width, offset + width - headWidth);
        if (beyond <= 0)
        {
            return value << -beyond;
        }

        bits.Write(origin + offset + width - beyond, beyond, value);
        return beyond == width ? 0 : value >> beyond;
    }

    private ulong EncodeMode(ModeOperand operand, ModeUse use, in Argument argument, ref int end)
    {
        if (!operand.Allows(use.Mode))
        {
            Fail(Disallowed(operand, use.Mode), argument);
        }

        return Encode(use.Mode, use.Parts, operand.Width, ref end);
    }

    private Problem Disallowed(ModeOperand operand, Mode used) => new(
        Rules.IllegalOperand,
        $"{target.Mnemonic} does not allow {used.Summary} here; it allows {string.Join(", ", operand.Decodable.Select(mode => mode.Syntax.ToString()).Distinct())}");

    private ulong EncodeValue(Operand operand, in Argument argument, int bitOffset)
    {
        var source = argument.Value;
        if (operand.Width == 64 && WholeValue(source) is { } whole)
        {
            if (operand is ValueOperand { IsUnbounded: true })
            {
                return integers?.Encode(whole) ?? Fail(null, argument);
            }

            if (operand is not ValueOperand { Maximum: < long.MaxValue } && whole.Sign > 0 && whole <= ulong.MaxValue)
            {
                return (ulong)whole;
            }
        }

        if ((source is NumberExpr plain ? plain.Value : evaluator.Evaluate(source, argument.Span)) is not { } number
            || (target.Address is null && operand is ValueOperand { DependsOnAddress: true }))
        {
            return Fail(null, argument);
        }

        var value = new FieldValue(number, source, target.Mnemonic, instructions.SiteOf(target.Address.GetValueOrDefault(), target.Length, bitOffset, target.Context));
        var raw = (ulong)number;
        var problem = operand switch
        {
            RegisterOperand register => register.Encode(value, out raw),
            ValueOperand immediate => immediate.Encode(value, out raw),
            _ => null,
        };
        if (problem is not null)
        {
            return Fail(problem, argument);
        }

        return operand is ValueOperand { IsUnbounded: true } && !IntegerPool.IsSmall(raw) ? integers?.Encode(number) ?? Fail(null, argument) : raw;
    }

    private ulong Fail(Problem? problem, in Argument argument)
    {
        succeeded = false;
        if (problem is not null && !target.IsTrial)
        {
            diagnostics.Report(problem, argument.Span);
        }

        return 0;
    }

    private readonly record struct Target(long? Address, int Length, string Mnemonic, object? Context, bool IsTrial);
}
