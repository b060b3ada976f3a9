using AsmDsl.Describing.Meanings;

namespace AsmDsl.Describing.Tables;

/// <summary>One row of a table of modes, checked for one choice of the table's parameters.</summary>
internal sealed class ModeRow(string name, RowSyntax syntax, RowBits bits, string summary)
{
    public string Name => name;

    public RowSyntax Syntax => syntax;

    public RowBits Bits => bits;

    public string Summary => summary;

    /// <summary>What it stands for; null if it is only another way to write the modes in <see cref="Spells"/>.</summary>
    public Typed? Value { get; set; }

    public List<ModeRow> Spells { get; set; } = [];

    public int Operations { get; set; }
}
