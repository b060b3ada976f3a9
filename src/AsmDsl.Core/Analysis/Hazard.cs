using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>A write that is not to be relied on until <paramref name="Distance"/> more instructions have run.</summary>
internal readonly record struct Hazard(Register Register, int Distance);
