namespace AsmDsl.Isa;

/// <summary>The bits of one operand.</summary>
/// <param name="Raw">The bits as they stand in the instruction.</param>
/// <param name="BitOffset">Where they stand, from the first bit of the instruction.</param>
/// <param name="Mode">For an operand with modes: the one in use.</param>
/// <param name="Parts">For an operand with modes: the fields of that mode's own operands.</param>
internal readonly record struct DecodedField(ulong Raw, int BitOffset, Mode? Mode, DecodedField[]? Parts);
