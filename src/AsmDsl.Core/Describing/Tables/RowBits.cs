using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Describing.Tables;

/// <summary>The bits column of a row.</summary>
/// <param name="Title">What messages call the row.</param>
/// <param name="Span">The column.</param>
/// <param name="Pattern">Its bits, for the assembler and the decoder.</param>
/// <param name="Encoding">Its bits, for comparing with other rows.</param>
/// <param name="IsSpecial">Whether it may take bits from the rows after it.</param>
internal sealed record RowBits(string Title, SourceSpan Span, Pattern Pattern, RowEncoding Encoding, bool IsSpecial);
