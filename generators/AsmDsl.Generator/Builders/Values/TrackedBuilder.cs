using AsmDsl.Building;

namespace AsmDsl.Generator.Builders;

/// <summary>What is known about one builder.</summary>
/// <param name="builder">The real builder, to which the calls that can be followed are made.</param>
/// <param name="unknownConditions">The number of unknown conditions under which it came to be. Calls under more are left out.</param>
internal sealed class TrackedBuilder(ProgramBuilder builder, int unknownConditions)
{
    public ProgramBuilder Builder { get; } = builder;

    public Recording Recording => Builder.Recording;

    public int UnknownConditions { get; } = unknownConditions;

    /// <summary>Whether it may be for any machine of its family.</summary>
    public bool HasUnknownMachine { get; init; }

    /// <summary>Whether code that cannot be followed has it, and so may add to it between any two C# statements.</summary>
    public bool HasEscaped { get; set; }

    /// <summary>The number of calls that had been made each time that it was built.</summary>
    public SortedSet<int> Builds { get; } = [];
}
