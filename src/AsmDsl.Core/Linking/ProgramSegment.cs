using AsmDsl.Linking;

namespace AsmDsl;

/// <summary>A run of addresses in a <see cref="ProgramImage"/>.</summary>
public sealed class ProgramSegment
{
    private readonly Segment segment;

    internal ProgramSegment(Segment segment) => this.segment = segment;

    /// <summary>The name of its section, such as <c>.text</c>.</summary>
    public string Name => segment.Name;

    /// <summary>Its first address.</summary>
    public long Address => (long)segment.Address;

    /// <summary>The number of addresses that it covers.</summary>
    public long Length => segment.Length;

    /// <summary>Copies out what each of its addresses holds: a byte or a word, as the machine addresses memory.</summary>
    public long[] GetUnits()
    {
        var units = new long[segment.Length];
        for (var i = 0; i < units.Length; i++)
        {
            units[i] = (long)segment.Cells[i];
        }

        return units;
    }
}
