namespace AsmDsl.Simulation;

/// <summary>An instruction that has run. Microcode fills one in where it lies, and only as far as it needs to.</summary>
/// <param name="Instruction">The instruction.</param>
/// <param name="HadEffect">Whether its <see cref="Instruction.ShownEffect"/> is known to have taken place.</param>
/// <param name="Value">What that effect wrote.</param>
/// <param name="Address">Where it wrote, if it is a store.</param>
internal record struct RecentInstruction(Instruction Instruction, bool HadEffect = false, ulong Value = 0, ulong Address = 0);
