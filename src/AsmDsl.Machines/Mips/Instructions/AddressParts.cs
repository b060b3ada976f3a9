using AsmDsl.Assembling;

namespace AsmDsl.Machines.Mips;

/// <summary>An address as it was written. The base is $zero if there was none.</summary>
internal readonly record struct AddressParts(Argument Offset, Argument Base);
