namespace AsmDsl.Machines.Shared.Libc;

/// <summary>What getopt remembers between calls, besides <c>optind</c>.</summary>
/// <param name="Letter">The offset of the next letter in a word such as <c>-abc</c>, or zero between words.</param>
/// <param name="FirstOperand">The index of the first word that was passed over because it is no option.</param>
/// <param name="Operands">How many such words stand there in a row.</param>
internal readonly record struct GetoptPlace(int Letter, int FirstOperand, int Operands);
