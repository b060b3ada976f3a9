using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Registers such as <c>D0-D3/A6</c>. The value has a bit for each, from D0 as bit 0 to A7 as bit 15.</summary>
/// <param name="cpu">The registers.</param>
/// <param name="isReversed">Whether the instruction holds the bits the other way round, as it does with predecrement.</param>
internal sealed class RegisterListOperand(M68000Cpu cpu, bool isReversed = false)
    : ValueOperand("registers", 16, 0, ushort.MaxValue, "register list")
{
    /// <summary>The class of the names that REG gives to lists, whose numbers are the lists' values.</summary>
    public static readonly RegisterClass Named = new("RegisterList", "a register list");

    public override string Expected => "a register list such as D0-D3/A6";

    /// <summary>The same operand for the builder, which takes a list as it is written rather than as a number.</summary>
    public Operand AsText => field ??= new Written(this, ignoresRest: false);

    /// <summary>As <see cref="AsText"/>, for the end of a statement. EASy68K does not look at what follows the list there.</summary>
    public Operand AsLastText => field ??= new Written(this, ignoresRest: true);

    public override object? Read(Scanner scanner)
    {
        if (scanner.TryLiteral("#0"))
        {
            return NumberExpr.Zero;
        }

        var list = 0L;
        do
        {
            if ((scanner.ReadRegister(Named) is NumberExpr named ? named.Value : ReadRange(scanner)) is not { } more)
            {
                scanner.Expect(Expected);
                return null;
            }

            list |= more;
        }
        while (scanner.Try('/'));

        return new NumberExpr(list);
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        raw = (ulong)InOrder(raw);
        return problem;
    }

    public override long Decode(ulong raw, in FieldSite site) => InOrder(raw);

    public override string Format(long value, Disassembler disassembler)
    {
        var ranges = new List<string>();
        for (var first = 0; first < 16; first++)
        {
            var last = first;
            while (Has(last) && last % 8 != 7 && Has(last + 1))
            {
                last++;
            }

            if (Has(first))
            {
                ranges.Add(last == first ? RegisterAt(first).Name : $"{RegisterAt(first).Name}-{RegisterAt(last).Name}");
            }

            first = last;
        }

        return value == 0 ? "#0" : string.Join("/", ranges);

        bool Has(int bit) => ((value >> bit) & 1) != 0;
    }

    /// <summary>The registers of a decoded instruction's list, from D0 to A7.</summary>
    public List<Register> RegistersIn(InstructionBuilder e) =>
        [.. Enumerable.Range(0, 16).Where(bit => ((e.NumberOf(this) >> bit) & 1) != 0).Select(RegisterAt)];

    private Register RegisterAt(int bit) => bit < 8 ? cpu.D[bit] : cpu.A[bit - 8];

    private long InOrder(ulong bits) =>
        isReversed ? Enumerable.Range(0, 16).Sum(bit => (long)((bits >> bit) & 1) << (15 - bit)) : (long)bits;

    private long? ReadRange(Scanner scanner)
    {
        var first = ReadBit(scanner);
        var last = first is not null && scanner.Try('-') ? ReadBit(scanner) : first;
        return last is null ? null : (2L << Math.Max(first!.Value, last.Value)) - (1L << Math.Min(first.Value, last.Value));
    }

    private int? ReadBit(Scanner scanner)
    {
        if (scanner.ReadRegister(cpu.Data) is NumberExpr data)
        {
            return (int)data.Value;
        }

        return scanner.ReadRegister(cpu.Address) is NumberExpr address ? (int)address.Value + 8 : null;
    }

    private sealed class Written(RegisterListOperand list, bool ignoresRest) : Operand(list.Name, 0, list.Expected)
    {
        public override string Expected => Summary;

        public override object? Read(Scanner scanner)
        {
            var registers = list.Read(scanner);
            if (registers is not null && ignoresRest && scanner.Current == ',')
            {
                var start = scanner.Position;
                if (MotorolaWords.Read(scanner, endsAtComma: false).Length > 1)
                {
                    scanner.Warn(start, "the list ends at the comma, and the rest is ignored; write / between registers");
                }
            }

            return registers;
        }
    }
}
