using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>
/// The addressing modes: the bits n, i, x, b, p and e, and the address after them.
/// </summary>
/// <remarks>
/// Source gives only n, i and x, which make a <see cref="Use"/>. For format 3 the assembler must choose b and p, so each use is a chain of
/// modes, linked by <see cref="Mode.Otherwise"/>, that the encoder tries in turn until one fits:
/// a plain number, relative to PC, relative to the base, direct, and in SicTools the standard model's 15-bit address.
/// Only the last of a chain reports an error, so it explains why the others failed too.
/// Decoding is separate: of the modes that share their bits, exactly one has a meaning. A suffix such as <c>:PC</c> names a mode outright,
/// so that any instruction can be disassembled to source that gives the same bits.
/// </remarks>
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
        var bits = StandardBits(use);
        return [Entry(use, address, bits, null, Meaning(use, e => e[address])), .. Literal(use, 15, bits, null)];
    });

    public ModeTable Format3() => Table([Simple, Indexed, Immediate, Indirect], Format3);

    public ModeTable Format4() => Table([Simple, Indexed, Immediate, Indirect], use =>
    {
        var address = Address(use, 20);
        var bits = $"{use.Bits} 001";
        return [Entry(use, address, bits, null, Meaning(use, e => e[address])), .. Literal(use, 20, bits, null)];
    });

    // The modes that source usually has come first, since reading stops at one that takes the whole line.
    private static ModeTable Table(Use[] uses, Func<Use, Mode[]> modesOf) =>
        new(TableName, [.. uses.SelectMany(modesOf).OrderBy(mode => mode.IsTextOnly)]) { HasBareCommas = true };

    private static bool IsStandard(Use use) => use == Simple || use == Indexed;

    // With n and i both clear, b, p and e are part of the address.
    private static string StandardBits(Use use) => use == Indexed ? "001" : "000";

    private static SicAddress Address(Use use, int width, bool isAbsoluteOnly = false, bool isLastResort = false) =>
        new(use == Immediate ? "value" : "address", width, use == Immediate)
        {
            IsAddress = use != Immediate,
            IsAbsoluteOnly = isAbsoluteOnly,
            IsLastResort = isLastResort,
        };

    private static Mode Entry(Use use, ValueOperand field, string bits, Mode? otherwise, Func<InstructionBuilder, Location>? meaning) =>
        new(use.Name, $"{use.Prefix}{field}{use.Suffix}", $"{bits} {field}", use.Summary, meaning)
        {
            Otherwise = otherwise,
            IsImplicit = use == Simple,
        };

    private Mode[] Format3(Use use)
    {
        var isImmediate = use == Immediate;
        var standard = Address(use, 15, isLastResort: true);
        var direct = Address(use, 12, isLastResort: true);
        var relative = new SicPcRelative(isForced: false, isImmediate);

        // The chain is built from its end.
        Mode[] asStandard = IsStandard(use) ? [TextMode(StandardBits(use), standard, ":SIC", e => e[standard])] : [];
        var afterDirect = cpu.Model == SicModel.SicTools ? asStandard.FirstOrDefault() : null;
        var asDirect = TextMode($"{use.Bits} 000", direct, string.Empty, e => e[direct], afterDirect);
        var fromBase = TextMode($"{use.Bits} 100", new SicBaseRelative(isImmediate), string.Empty, null, asDirect);
        var fromPc = TextMode($"{use.Bits} 010", relative, string.Empty, e => e[relative], fromBase);
        return
        [
            Entry(use, Address(use, 12, isAbsoluteOnly: true), $"{use.Bits} 000", fromPc, null),
            .. Literal(use, 12, $"{use.Bits} 000", fromPc),
            fromPc,
            asDirect,
            TextMode($"{use.Bits} 010", new SicPcRelative(isForced: true), SicPcRelative.Suffix, null),
            TextMode($"{use.Bits} 100", displacement, ":B", e => e[cpu.B] + e[displacement]),
            .. asStandard,
        ];

        // A mode that the builder has no method for.
        Mode TextMode(string bits, ValueOperand field, string mark, Func<InstructionBuilder, Value>? target, Mode? otherwise = null)
        {
            var meaning = target is null ? null : Meaning(use, target);
            return new Mode(use.Name, $"{use.Prefix}{field}{mark + use.Suffix}", $"{bits} {field}", use.Summary, meaning)
            {
                Otherwise = otherwise,
                IsTextOnly = true,
            };
        }
    }

    private Mode[] Literal(Use use, int width, string bits, Mode? otherwise)
    {
        if (!IsStandard(use))
        {
            return [];
        }

        var field = new SicLiteral(data, width) { IsAbsoluteOnly = otherwise is not null };
        var mode = new Mode("Literal", $"={field}{use.Suffix}", $"{bits} {field}", "a constant in the literal pool")
        {
            Otherwise = otherwise,
            IsTextOnly = use == Indexed,
        };
        return [mode];
    }

    private Func<InstructionBuilder, Location> Meaning(Use use, Func<InstructionBuilder, Value> target) => e => Locate(e, use, target(e));

    private Location Locate(InstructionBuilder e, Use use, Value target)
    {
        if (use == Immediate)
        {
            return target;
        }

        if (use == Indirect)
        {
            return Location.At(cpu.Memory, cpu.Load(e, target, SicCpu.WordBytes));
        }

        return Location.At(cpu.Memory, use == Indexed ? target + e[cpu.X] : target);
    }

    /// <summary>How the target address is used, as the bits n, i and x say.</summary>
    private sealed record Use(string Name, string Prefix, string Suffix, string Bits, string Summary);
}
