using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A name in an image.</summary>
/// <param name="Name">The name as the source spells it.</param>
/// <param name="Value">Its address or value.</param>
/// <param name="Space">The space of a label; null for a plain number.</param>
/// <param name="IsExported">Whether other files can see it.</param>
internal sealed record ImageSymbol(string Name, long Value, MemorySpace? Space, bool IsExported);
