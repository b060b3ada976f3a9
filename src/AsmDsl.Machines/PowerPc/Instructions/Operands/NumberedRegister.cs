using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// A register, written as its name or as any expression for its number. A name of another class stands for its number too.
/// </summary>
internal class NumberedRegister(string name, int width, RegisterClass registers, PowerPcCpu cpu, string summary)
    : RegisterOperand(name, width, registers, summary)
{
    public override object? Read(Scanner scanner)
    {
        var start = scanner.Position;
        if (scanner.ReadRegister(Class) is { } named && (scanner.Current is ',' or ')' || scanner.AtEnd))
        {
            return named;
        }

        scanner.Position = start;
        return ExpressionReader.Read(scanner) is { } number ? Resolve(number) : null;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var last = (1 << Width) - 1;
        return raw <= (ulong)last
            ? null
            : new Problem(Rules.OutOfRange, $"{Numerals.Decimal(value.Number)} is not the number of {Class.Expected} (0 to {last})");
    }

    /// <summary>What a word means in this operand, unless it is a symbol.</summary>
    protected virtual Expr? Find(string word) => cpu.Find(word);

    private Expr Resolve(Expr number) => number switch
    {
        NameExpr word => Find(word.Name) ?? word,
        BinaryExpr sum => BinaryExpr.Of(sum.Operator, Resolve(sum.Left), Resolve(sum.Right), sum.Span),
        _ => number,
    };
}
