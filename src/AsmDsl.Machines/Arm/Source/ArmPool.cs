using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The literal pools of one file, laid out as GNU as lays them out.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>Each section gathers its own pool, which is emitted at the next <c>.ltorg</c> in that section, or else at its end.</item>
/// <item>Words stand in order of first use. Two uses share a word if they are one number, or one symbol plus one number.</item>
/// <item>A doubleword starts at an even word. The next new word fills any gap that this leaves.</item>
/// </list>
/// </remarks>
internal sealed class ArmPool
{
    private const string LiteralName = "=literal";

    /// <summary>No load reaches further than this many words, so the search for an equal one need not.</summary>
    private const int MostWords = 1024;

    private static readonly ValueOperand Element = ValueOperand.Either("value", 32, "word");

    private readonly Dictionary<Section, List<Slot>> pools = [];

    /// <summary>The address of a bound value in the current section's next pool.</summary>
    public static Expr Word(Layout layout, Argument value)
    {
        // Checked here, where the message can name the instruction.
        if (value.Number is not null && layout.Constant(value, Element.Minimum, Element.Maximum, "32-bit value") is null)
        {
            value = value with { Payload = NumberExpr.Zero };
        }

        var pool = PoolOf(layout);
        var searched = Math.Min(pool.Count, MostWords);
        var index = pool.FindIndex(pool.Count - searched, slot => slot.IsGap || AreEqual(slot.Value, value));
        if (index < 0)
        {
            index = pool.Count;
            pool.Add(new Slot(value));
        }
        else if (pool[index].IsGap)
        {
            pool[index] = new Slot(value);
        }

        return new SymbolExpr(pool[index].Address, value.Span);
    }

    /// <summary>The same for 64 bits.</summary>
    public static Expr Doubleword(Layout layout, ulong bits, SourceSpan span)
    {
        var pool = PoolOf(layout);
        var low = new Argument(new NumberExpr((uint)bits), span);
        var high = new Argument(new NumberExpr((long)(bits >> 32)), span);
        for (var i = Math.Max(0, pool.Count - MostWords) & ~1; i + 1 < pool.Count; i += 2)
        {
            var holdsBoth = AreEqual(pool[i].Value, low) && AreEqual(pool[i + 1].Value, high);
            if (holdsBoth && !pool[i + 1].IsGap)
            {
                return new SymbolExpr(pool[i].Address, span);
            }
        }

        if (pool.Count % 2 != 0)
        {
            pool.Add(new Slot(new Argument(NumberExpr.Zero, span)) { IsGap = true });
        }

        var first = new Slot(low) { StartsDoubleword = true };
        pool.AddRange([first, new Slot(high)]);
        return new SymbolExpr(first.Address, span);
    }

    /// <summary>Whether a value is the address of something in a pool.</summary>
    public static bool IsLiteral(Expr address) => address is SymbolExpr { Symbol: { IsAnonymous: true, Name: LiteralName } };

    /// <summary>Emits the current section's pool here.</summary>
    public static void Emit(Layout layout)
    {
        var pool = PoolOf(layout);
        var alignment = pool.Exists(slot => slot.StartsDoubleword) ? 8 : 4;
        for (var i = 0; i < pool.Count; i++)
        {
            // The layout's own pool makes each word belong to the statement that first used it.
            var slot = pool[i];
            var boundary = i == 0 ? alignment : 4;
            layout.Literal(Numerals.Decimal(i), slot.Value.Span, () =>
            {
                layout.Align(boundary);
                slot.Address.Value = new PlaceExpr(layout.Section, layout.Section.Position);
                layout.EmitValue(Element, slot.Value);
            });
        }

        layout.EmitLiterals();
        pool.Clear();
    }

    /// <summary>Emits each section's pool at its end.</summary>
    public static void EmitAll(Layout layout)
    {
        var pools = layout.State<ArmPool>().pools;
        foreach (var section in layout.Module.Sections.FindAll(pools.ContainsKey))
        {
            layout.UseSection(section);
            Emit(layout);
        }
    }

    private static List<Slot> PoolOf(Layout layout)
    {
        var pools = layout.State<ArmPool>().pools;
        if (!pools.TryGetValue(layout.Section, out var pool))
        {
            pool = [];
            pools[layout.Section] = pool;
        }

        return pool;
    }

    private static bool AreEqual(Argument earlier, Argument later)
    {
        var first = Split(earlier.Value);
        var second = Split(later.Value);
        if (first == second)
        {
            return true;
        }

        // Binding has folded a label and a number into a new place, so only the text says whether the label was the same.
        return (first.Root, second.Root) is (PlaceExpr a, PlaceExpr b)
            && (a.Section, a.Offset + first.Addend) == (b.Section, b.Offset + second.Addend)
            && earlier.Span.Text == later.Span.Text;
    }

    /// <summary>A value as something plus a number. A label is the same object before its definition and after.</summary>
    private static (object? Root, long Addend) Split(Expr value)
    {
        switch (value)
        {
            case NumberExpr number:
                return (null, number.Value);
            case SymbolExpr { Symbol: var symbol }:
                return (symbol.Value is PlaceExpr place ? place : symbol, 0);
            case BinaryExpr { Operator.IsAdditive: true, Right: NumberExpr distance } sum:
                var (root, addend) = Split(sum.Left);
                return (root, sum.Operator.Plain == ExprOperator.Add ? addend + distance.Value : addend - distance.Value);
            default:
                return (value, 0);
        }
    }

    private sealed class Slot(Argument value)
    {
        public Argument Value { get; } = value;

        public Symbol Address { get; } = new(LiteralName) { IsAnonymous = true, Span = value.Span };

        public bool IsGap { get; init; }

        public bool StartsDoubleword { get; init; }
    }
}
