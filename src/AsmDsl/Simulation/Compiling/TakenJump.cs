using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A jump that an instruction can take.</summary>
/// <param name="Guard">The operation that must be set for it, or none.</param>
/// <param name="Transfer">Its manner.</param>
/// <param name="Target">Where it goes.</param>
/// <param name="TargetOp">The operation that gives that address.</param>
internal sealed record TakenJump(short Guard, Transfer Transfer, Destination Target, short TargetOp);
