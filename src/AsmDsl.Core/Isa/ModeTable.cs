namespace AsmDsl.Isa;

/// <summary>A sub-table of modes that instructions share.</summary>
/// <param name="Name">Follows the machine's family in the builder's type name. Tables of one name share that type.</param>
/// <param name="Modes">The modes. Text takes the one that reads furthest, and of those the first.</param>
internal sealed record ModeTable(string Name, IReadOnlyList<Mode> Modes)
{
    /// <summary>Whether a mode has a comma outside brackets, so that a comma need not end the operand.</summary>
    public bool HasBareCommas { get; init; }
}
