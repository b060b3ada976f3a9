using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.M68000;

/// <summary>An item of DC. Quoted text is a string when it stands alone, and a number when it starts an expression.</summary>
internal sealed class DataItemOperand(Size size, bool isEasy68K) : Operand("value", 0, "a value or a string")
{
    public override string Expected => Summary;

    public override object? Read(Scanner scanner)
    {
        var start = scanner.Position;
        var text = scanner.Dialect.ReadString(scanner);
        var startsExpression = Array.Exists(scanner.Dialect.Operators, op => scanner.LooksAt(op.Text));
        if (text is not null && !startsExpression && !IsTakenAsNumber(scanner.Text, start, text))
        {
            return text;
        }

        scanner.Position = start;
        return MotorolaDialect.ReadValue(scanner);
    }

    // In EASy68K, * is the address of the item and not of the statement, so DC binds each item as it emits it.
    public override object Bind(Layout layout, Argument argument) => isEasy68K ? argument.Payload : base.Bind(layout, argument);

    // After a comma and a blank EASy68K reads only numbers, so a short text there is padded on the left.
    private bool IsTakenAsNumber(string source, int start, byte[] text)
    {
        var followsCommaAndBlank = MotorolaWords.CharacterBefore(source, start) == ',' && source[start - 1] != ',';
        return isEasy68K && followsCommaAndBlank && text.Length > 0 && text.Length < size.Bytes;
    }
}
