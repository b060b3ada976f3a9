using AsmDsl.Describing.Meanings;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Tables;

/// <summary>A table of modes, for one choice of its parameters.</summary>
/// <param name="name">The table's name.</param>
/// <param name="rows">Its modes.</param>
/// <param name="width">The width of what they stand for.</param>
internal sealed class ModeInstance(string name, List<ModeRow> rows, int width)
{
    private readonly Dictionary<string, (ModeTable Table, Dictionary<ModeRow, Mode> Modes)> tables = [];

    public List<ModeRow> Rows => rows;

    public int Width => width;

    /// <summary>
    /// The table for an operand that allows some of the modes. The rest stay in it, so that writing one gets a clear error, unless
    /// they are written like one that is allowed.
    /// </summary>
    public (ModeTable Table, Dictionary<ModeRow, Mode> Modes) TableFor(List<ModeRow> allowed)
    {
        var shapes = new HashSet<string>(allowed.Select(row => row.Syntax.Shape));
        var kept = rows.FindAll(row => allowed.Contains(row) || !shapes.Contains(row.Syntax.Shape));
        var key = string.Join(",", kept.Select(row => rows.IndexOf(row)));
        return tables.TryGetValue(key, out var known) ? known : tables[key] = Build(kept);
    }

    private static Func<InstructionBuilder, Location>? MeaningOf(ModeRow row) =>
        row.Value is { } value ? builder => Places.LocationOf(value, (Frame)builder.Context!) : null;

    private (ModeTable Table, Dictionary<ModeRow, Mode> Modes) Build(List<ModeRow> kept)
    {
        // From the last, since a mode names the next that is written like it.
        var modes = new Dictionary<ModeRow, Mode>();
        var byShape = new Dictionary<string, Mode>();
        foreach (var row in Enumerable.Reverse(kept))
        {
            var shape = row.Syntax.Shape;
            var syntax = row.Syntax.ToSyntax();
            modes[row] = byShape[shape] = new Mode(row.Name, syntax, row.Bits.Pattern, row.Summary, MeaningOf(row))
            {
                Otherwise = row.Syntax.HasValues && byShape.TryGetValue(shape, out var later) ? later : null,
                IsImplicit = syntax.Parts is [{ Operand: RegisterOperand }] && !byShape.ContainsKey(shape),
            };
        }

        var hasCommas = kept.Exists(row => row.Syntax.Shape.Contains(',') || row.Syntax.Operands.Exists(operand => operand.Nesting > 0));
        return (new ModeTable(name, kept.ConvertAll(row => modes[row])) { HasBareCommas = hasCommas }, modes);
    }
}
