using AsmDsl.Semantics;

namespace AsmDsl.Debugging;

/// <summary>Stops after an instruction has changed a register.</summary>
internal sealed record RegisterWatchpoint(int Number, Register Register) : StopPoint(Number);
