namespace AsmDsl.Debugging;

/// <summary>How many bytes a program has read and written, and may poll. The default is the start of both streams.</summary>
internal readonly record struct StreamPositions(long Input, bool HasInputEnded, long Output, long Revealed);
