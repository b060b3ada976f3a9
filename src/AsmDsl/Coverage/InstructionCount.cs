namespace AsmDsl;

/// <summary>How often an instruction ran, and if it is a conditional branch, how often it jumped.</summary>
internal readonly record struct InstructionCount(long Runs, long Taken);
