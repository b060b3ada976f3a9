using AsmDsl.Assembling;

namespace AsmDsl.Machines.Mips;

/// <summary>One of the two loads or stores of a pseudo-instruction, some bytes beyond its address.</summary>
internal readonly record struct PartAccess(string Mnemonic, Argument Register, int Beyond);
