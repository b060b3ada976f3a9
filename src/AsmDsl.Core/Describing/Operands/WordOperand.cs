using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Operands;

/// <summary>One of some words, such as the conditions of a branch, each of which stands for a number.</summary>
internal sealed class WordOperand(string name, OperandOptions options, string summary)
    : ValueOperand(name, options.Width, 0, options.Members.Max(member => member.Number), summary)
{
    /// <summary>Each word, with its number and the bits of that.</summary>
    public (string Text, long Number, ulong Bits)[] Words { get; } =
        [.. options.Members.Select(member => (member.Name.Text, member.Number, options.BitsOf(member.Number)))];

    public override string Expected => $"one of {string.Join(", ", Words.Select(word => word.Text))}";

    public override object? Read(Scanner scanner)
    {
        if (scanner.Placeholders?.At(scanner.Current) is { Operand: WordOperand other } passed && other.Words.SequenceEqual(Words))
        {
            scanner.Position++;
            return passed.Argument.Payload;
        }

        // The longest first, so that "<=" is not taken for "<".
        foreach (var word in Words.OrderByDescending(word => word.Text.Length))
        {
            if (scanner.TryLiteral(word.Text))
            {
                return new NumberExpr(word.Number);
            }
        }

        return null;
    }

    public override bool Accepts(ulong raw) => Array.Exists(Words, word => word.Bits == raw);

    public override long Decode(ulong raw, in FieldSite site) => Array.Find(Words, word => word.Bits == raw).Number;

    public override string Format(long value, Disassembler disassembler) => Array.Find(Words, word => word.Number == value).Text;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var number = value.Number;
        var found = Array.Find(Words, word => word.Number == number);
        raw = found.Bits;
        return found.Text is null ? new Problem(Rules.OutOfRange, $"{Numerals.Decimal(number)} is not the number of {Expected}") : null;
    }
}
