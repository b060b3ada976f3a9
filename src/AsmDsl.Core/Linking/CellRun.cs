namespace AsmDsl.Linking;

/// <summary>The values of cells at consecutive addresses.</summary>
internal sealed record CellRun(long Address, ulong[] Cells);
