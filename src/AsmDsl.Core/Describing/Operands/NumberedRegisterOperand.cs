using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Operands;

/// <summary>A register that may be written as its number, or whose field is not a plain binary number of a few bits.</summary>
internal sealed class NumberedRegisterOperand(string name, OperandOptions options, RegisterClass registers, string summary)
    : RegisterOperand(name, options.Width, registers, summary)
{
    public override object? Read(Scanner scanner) =>
        base.Read(scanner) ?? (options.Has("or number") ? scanner.Dialect.ReadExpression(scanner) : null);

    public override int IndexIn(ulong raw) =>
        (options.Digits > 0 ? DecimalDigits.ValueOf(raw) : raw) is { } number and <= int.MaxValue ? (int)number : -1;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out _);
        raw = options.BitsOf(value.Number);
        return problem;
    }
}
