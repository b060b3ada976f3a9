using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>
/// The addressing modes: the bits n, i, x, b, p and e, and the address after them. Source gives only the first three, and the assembler
/// tries the ways to reach the target in turn. A suffix names one outright, so that any instruction can be disassembled.
/// </summary>
internal sealed class SicModes(SicCpu cpu, SicData data)
{
    public const string ImmediateName = "Immediate";
    private const string TableName = "Operand";

    private static readonly Use Simple = new("At", string.Empty, string.Empty, "110", "an address");
    private static readonly Use Indexed = new("Indexed", string.Empty, ",X", "111", "an address plus X");
    private static readonly Use Immediate = new(ImmediateName, "#", string.Empty, "010", "the value itself");
    private static readonly Use Indirect = new("Indirect", "@", string.Empty, "100", "the address that a word holds");

    private readonly ValueOperand displacement = ValueOperand.Unsigned("displacement", 12, "12-bit displacement");

    /// <summary>The two modes of the standard model.</summary>
    public ModeTable Standard() => Table([Simple, Indexed], use =>
    {
        var address = new SicAddress("address", 15, isImmediate: false) { IsAddress = true };
        return [Entry(use, address, Old(use), null, Meaning(use, e => e[address])), .. Literal(use, 15, Old(use), null)];
    });

    public ModeTable Format3() => Table([Simple, Indexed, Immediate, Indirect], Format3);

    public ModeTable Format4() => Table([Simple, Indexed, Immediate, Indirect], use =>
    {
        var address = Address(use, 20);
        return [Entry(use, address, $"{use.Bits} 001", null, Meaning(use, e => e[address])), .. Literal(use, 20, $"{use.Bits} 001", null)];
    });

    // The modes that source usually has come first, since reading stops at one that takes the whole line.
    private static ModeTable Table(Use[] uses, Func<Use, Mode[]> modesOf) =>
        new(TableName, [.. Linking.StableOrder.By(uses.SelectMany(modesOf), (a, b) => a.IsTextOnly.CompareTo(b.IsTextOnly))]) { HasBareCommas = true };

    private static string Old(Use use) => use == Indexed ? "001" : "000";

    private static SicAddress Address(Use use, int width, bool isAbsoluteOnly = false, bool isLastResort = false) =>
        new(use == Immediate ? "value" : "address", width, use == Immediate)
        {
            IsAddress = use != Immediate,
            IsAbsoluteOnly = isAbsoluteOnly,
            IsLastResort = isLastResort,
        };

    private static Mode Entry(Use use, ValueOperand field, string bits, Mode? otherwise, Func<InstructionBuilder, Location>? meaning) =>
        new(use.Name, $"{use.Prefix}{field}{use.Suffix}", $"{bits} {field}", use.Summary, meaning) { Otherwise = otherwise, IsImplicit = use == Simple };

    private Mode[] Format3(Use use)
    {
        var (isImmediate, hasOldForm) = (use == Immediate, use == Simple || use == Indexed);
        var (old, direct) = (Address(use, 15, isLastResort: true), Address(use, 12, isLastResort: true));
        var relative = new SicPcRelative(isForced: false, isImmediate);
        Mode[] asOld = hasOldForm ? [Way(Old(use), old, ":SIC", e => e[old])] : [];
        var asDirect = Way($"{use.Bits} 000", direct, string.Empty, e => e[direct], cpu.Model == SicModel.SicTools ? asOld.FirstOrDefault() : null);
        var fromBase = Way($"{use.Bits} 100", new SicBaseRelative(isImmediate), string.Empty, null, asDirect);
        var fromPc = Way($"{use.Bits} 010", relative, string.Empty, e => e[relative], fromBase);
        return
        [
            Entry(use, Address(use, 12, isAbsoluteOnly: true), $"{use.Bits} 000", fromPc, null),
            .. Literal(use, 12, $"{use.Bits} 000", fromPc),
            fromPc,
            asDirect,
            Way($"{use.Bits} 010", new SicPcRelative(isForced: true), SicPcRelative.Suffix, null),
            Way($"{use.Bits} 100", displacement, ":B", e => e[cpu.B] + e[displacement]),
            .. asOld,
        ];

        Mode Way(string bits, ValueOperand field, string mark, Func<InstructionBuilder, Value>? target, Mode? otherwise = null) =>
            new(use.Name, $"{use.Prefix}{field}{mark + use.Suffix}", $"{bits} {field}", use.Summary, target is null ? null : Meaning(use, target))
            {
                Otherwise = otherwise,
                IsTextOnly = true,
            };
    }

    private Mode[] Literal(Use use, int width, string bits, Mode? otherwise)
    {
        var field = new SicLiteral(data, width) { IsAbsoluteOnly = otherwise is not null };
        const string Summary = "a constant in the literal pool";
        return use == Simple || use == Indexed
            ? [new Mode("Literal", $"={field}{use.Suffix}", $"{bits} {field}", Summary) { Otherwise = otherwise, IsTextOnly = use == Indexed }]
            : [];
    }

    private Func<InstructionBuilder, Location> Meaning(Use use, Func<InstructionBuilder, Value> target) => e =>
        use == Immediate
            ? target(e)
            : Location.At(cpu.Memory, use == Indexed ? target(e) + e[cpu.X] : use == Indirect ? cpu.Load(e, target(e), SicCpu.WordBytes) : target(e));

    /// <summary>How the target address is used, as the bits n, i and x say.</summary>
    private sealed record Use(string Name, string Prefix, string Suffix, string Bits, string Summary);
}
