namespace AsmDsl.Linking;

/// <summary>What the user has asked of a link.</summary>
/// <param name="LoadAddress">Where to put the first section that has no address of its own.</param>
/// <param name="IsRelocatable">Whether an object file is being made, in which names from other files may stay undefined.</param>
internal sealed record LinkOptions(long? LoadAddress = null, bool IsRelocatable = false)
{
    /// <summary>Whether this is one file of a program, checked by itself, so that the imports it declares may stay undefined.</summary>
    public bool IsPart { get; init; }

    /// <summary>The time to write in files that have a place for one. It is fixed unless the user gives one, so builds repeat.</summary>
    public DateTimeOffset Timestamp { get; init; } = new(1970, 1, 1, 0, 0, 0, TimeSpan.Zero);
}
