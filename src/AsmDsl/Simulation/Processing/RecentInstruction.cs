namespace AsmDsl.Simulation;

/// <summary>An instruction that has run.</summary>
/// <param name="Instruction">The instruction.</param>
/// <param name="HadEffect">Whether its <see cref="Instruction.ShownEffect"/> is known to have taken place.</param>
/// <param name="Value">What that effect wrote.</param>
/// <param name="Address">Where it wrote, if it is a store.</param>
internal readonly record struct RecentInstruction(Instruction Instruction, bool HadEffect = false, ulong Value = 0, ulong Address = 0);
