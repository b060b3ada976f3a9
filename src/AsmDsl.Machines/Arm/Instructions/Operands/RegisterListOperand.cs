using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>Registers in braces, such as <c>{r4-r6, lr}</c>. The value has a bit for each, by number.</summary>
internal class RegisterListOperand(RegisterClass registers, int count, int width)
    : RegisterSetOperand("mask", width, registers, count, "a bit for each register, by number")
{
    private const int ShortestRange = 3;

    public override string Expected => "a list of registers in braces";

    public override bool Accepts(ulong raw) => raw != 0;

    public override object? Read(Scanner scanner)
    {
        if (!scanner.Try('{'))
        {
            return null;
        }

        var mask = 0L;
        do
        {
            if (ReadRange(scanner) is not { } more)
            {
                return null;
            }

            mask |= more;
        }
        while (scanner.Try(','));

        if (scanner.Try('}'))
        {
            return new NumberExpr(mask);
        }

        scanner.SkipBlanks();
        scanner.Expect("}");
        return null;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw) => base.Encode(value, out raw) is null
        ? null
        : new Problem(Rules.IllegalOperand, $"{value.Mnemonic} needs a list of 1 to {NumbersIn(Maximum).Length} registers");

    public override string Write(long mask)
    {
        var items = new List<string>();
        var numbers = NumbersIn(mask);
        for (var first = 0; first < numbers.Length; first++)
        {
            var last = first;
            while (last + 1 < numbers.Length && ContinuesRange(numbers[last], numbers[last + 1]))
            {
                last++;
            }

            var name = Class.NameOf(numbers[first]);
            if (last - first + 1 >= ShortestRange)
            {
                name += "-" + Class.NameOf(numbers[last]);
                first = last;
            }

            items.Add(name);
        }

        return $"{{{string.Join(", ", items)}}}";
    }

    /// <summary>Registers with names of their own, such as lr, are shown by themselves.</summary>
    private bool ContinuesRange(int previous, int next) => next == previous + 1 && char.IsDigit(Class.NameOf(next)[1]);

    private long? ReadRange(Scanner scanner)
    {
        scanner.SkipBlanks();
        var start = scanner.Position;
        var first = ReadNumber(scanner);
        var last = first is not null && scanner.Try('-') ? ReadNumber(scanner) : first;
        if (last < first)
        {
            scanner.Reject(start, "a range of registers goes from the lower to the higher");
            return null;
        }

        return (2L << last) - (1L << first);
    }

    private int? ReadNumber(Scanner scanner)
    {
        scanner.SkipBlanks();
        if (scanner.ReadRegister(Class) is NumberExpr register)
        {
            return (int)register.Value;
        }

        FloatRegisterOperand.RejectNeon(scanner);
        scanner.Expect(Class.Expected);
        return null;
    }
}
