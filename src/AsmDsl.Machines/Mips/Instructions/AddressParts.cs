using AsmDsl.Assembling;

namespace AsmDsl.Machines.Mips;

/// <summary>An address as it was written. A missing offset is 0 and a missing base is $zero, but MARS expands those otherwise.</summary>
internal readonly record struct AddressParts(Argument Offset, Argument Base, bool HasOffset = true, bool HasBase = true);
