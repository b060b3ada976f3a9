using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The program blocks of the control section in hand, which USE switches between and ORG moves about in.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>All the blocks share one section. A block is only a location counter, which ORG may send anywhere without moving another.</item>
/// <item>The section's position is the counter of the current block. The others keep theirs here. All are offsets in the section.</item>
/// <item>A block starts where the one before it ends, which is known only at the end of the source. So its start is a forward value:
/// the first pass takes zero, and the next has the right one.</item>
/// </list>
/// </remarks>
internal sealed class SicBlocks
{
    private readonly List<Block> blocks = [new Block(name: null)];

    private Block Current
    {
        get => field ?? blocks[0];
        set;
    }

    public static SicBlocks Of(Layout layout) => layout.State<SicBlocks>();

    /// <summary>Continues a block, or starts it. The default block has no name.</summary>
    public void Use(Layout layout, string? name, SourceSpan span)
    {
        Current.Counter = layout.Section.Position;
        Current = blocks.Find(block => block.Name == name) ?? Add(layout, name!, span);
        MoveTo(layout, Current.Counter);
    }

    /// <summary>Sets the current block's counter, as ORG with an operand does.</summary>
    public void Leave(Layout layout, long offset)
    {
        Current.Furthest = Math.Max(Current.Furthest, layout.Section.Position);
        Current.BeforeOrg ??= (layout.Section.Position, Current.Furthest);
        MoveTo(layout, offset);
    }

    /// <summary>Puts the counter back, as a bare ORG does. What was assembled meanwhile does not lengthen the block.</summary>
    public void Return(Layout layout)
    {
        if (Current.BeforeOrg is var (counter, furthest))
        {
            Current.BeforeOrg = null;
            Current.Furthest = furthest;
            MoveTo(layout, counter);
        }
    }

    /// <summary>Ends the control section with its last literal pool, and works out where each block starts.</summary>
    /// <param name="layout">The layout.</param>
    /// <param name="endsAtCounter">Whether a block ends at its counter, even if ORG has taken that back over its contents.</param>
    public void Finish(Layout layout, bool endsAtCounter)
    {
        if (!endsAtCounter)
        {
            // The pool must not land on whatever ORG has gone back over.
            MoveTo(layout, blocks.Count == 1 ? layout.Section.Length : Math.Max(Current.Furthest, layout.Section.Position));
        }

        layout.EmitLiterals();
        Current.Counter = layout.Section.Position;
        long next = 0;
        foreach (var block in blocks)
        {
            block.Start.Value = new NumberExpr(next);
            var end = endsAtCounter ? block.Counter : Math.Max(block.Counter, block.Furthest);
            next = Math.Max(0, next + end - block.AssumedStart);
        }

        Current = new Block(name: null);
        blocks.Clear();
        blocks.Add(Current);
    }

    private static void MoveTo(Layout layout, long offset)
    {
        layout.UseSection(layout.Section);
        layout.Section.Position = offset;
    }

    private Block Add(Layout layout, string name, SourceSpan span)
    {
        if (blocks.Count == Limits.Sections)
        {
            layout.GiveUp(span, $"a control section may have at most {Limits.Sections} blocks; split it");
        }

        var block = new Block(name);
        block.AssumedStart = layout.Constant(new Argument(new SymbolExpr(block.Start, span), span), 0, long.MaxValue, "start") ?? 0;
        block.Counter = block.AssumedStart;
        blocks.Add(block);
        return block;
    }

    private sealed class Block(string? name)
    {
        public string? Name { get; } = name;

        /// <summary>Where it starts, which has a value once the control section is finished.</summary>
        public Symbol Start { get; } = new(name ?? "default") { IsAnonymous = true };

        /// <summary>The start with which this pass lays it out.</summary>
        public long AssumedStart { get; set; }

        public long Counter { get; set; }

        /// <summary>The greatest value that ORG has taken the counter from.</summary>
        public long Furthest { get; set; }

        public (long Counter, long Furthest)? BeforeOrg { get; set; }
    }
}
