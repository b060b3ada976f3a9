using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Machines.PowerPc;
using AsmDsl.Tests.Support;
using static AsmDsl.Tests.PowerPc.PowerPcTools;
using static AsmDsl.Tests.Sparc.SparcTools;

namespace AsmDsl.Tests.PowerPc;

/// <summary>Every form of every mnemonic, with random operands, against GNU as.</summary>
public class PowerPcEncodingTests
{
    // The digest of what GNU as 2.40 made of the lines. A change to the table changes the lines; the oracle's test then gives the new one.
    private const string Frozen = "b579989e306308c3";

    private static readonly Lazy<string[]> Lines = new(MakeLines);

    // The 405's own mnemonics need the switch, and it takes all the others.
    private static string Source => $".machine \"405\"\n.global _start\n_start:\n{string.Join('\n', Lines.Value)}";

    [Fact]
    public void EveryFormHasGnusBits() => Assert.Equal(Frozen, Digest(PowerPcTools.Text(Source)));

    [OracleFact(PowerPcTools.As, PowerPcTools.Ld, PowerPcTools.Objcopy)]
    public void TheFrozenBitsAreGnus()
    {
        var expected = PowerPcTools.GnuText(Source);
        PowerPcTools.AssertSame(expected, PowerPcTools.Text(Source), 4, Lines.Value);
        Assert.Equal(Frozen, Digest(expected));
    }

    [Theory]
    [InlineData("add r3, %r4, R5; stwu sp, -16(%sp); mr rtoc, r3+1", "7C642A14 9421FFF0 7C822378")]
    [InlineData(".set n, 3; count = r4; .equ ptr, %r5; add n, count, ptr; lwz n+1, 8(ptr)", "7C642A14 80850008")]
    [InlineData("add later, later, later; later = 3", "7C631A14")]
    [InlineData("crxor 4*cr1+eq, un, so; bt 4*%cr7+gt, .; bne 3, $; beq cr1, .", "4CC31982 419D0000 408E0000 41860000")]
    [InlineData("ori 3, 4, 5, # spare\ncmpwi 3, 4,", "60830005 2C030004")]
    [InlineData("b 8; beq -4; ba 8", "48000008 4182FFFC 4800000A")]
    [InlineData("beq+ .+8; beq- .+8; beq+ .-8; beq- .-8; beqlr+; beqlr-", "41A20008 41820008 4182FFF8 41A2FFF8 4DA20020 4D820020")]
    [InlineData("li 3, 0xffffffff; li 3, 0x8000@l; ori 3, 3, -1@l; li 3, 0x12348000@h+1", "3860FFFF 38608000 6063FFFF 38601234")]
    [InlineData("k = 0x12348765; lis 3, k@HA; lwz 3, k+4@l(3); subi 3, 3, 32768", "3C601235 80638769 38638000")]
    [InlineData("f1: bl f1; bl f1@local; bl f1+32768@plt; li 3, eq; eq = 7", "48000001 4BFFFFFD 4BFFFFF9 38600007")]
    [InlineData("rlwinm 3, 4, 5, 0xff00; rlwinm 3, 4, 0, 0xf000000f", "54832C2E 54830706")]
    [InlineData("nop; .align 3; .word 1, 2; .align 4", "60000000 60000000 00010002 60000000")]
    [InlineData("nop; .align 5", "60000000 4800001C 60000000 60000000 60000000 60000000 60000000 60000000")]
    [InlineData("nop # add 3, 4, 5; nop\n1: /* ; */ b 1b\n#define is a comment", "60000000 48000000")]
    public void SpellingsHaveGnusBits(string source, string words)
    {
        Assert.Equal(words, Assembled.From(Id, "_start: " + source).Hex());
    }

    [Theory]
    [InlineData("li 3, 0x8000", "ASM1001", "-32768 to 32767")]
    [InlineData("subi 3, 3, -32768", "ASM1001", "-32768 does not fit subi's signed 16-bit immediate (-32767 to 32768)")]
    [InlineData("cmplwi 3, -1", "ASM1001", "0 to 65535")]
    [InlineData("slwi 3, 3, 32", "ASM1001", "0 to 31")]
    [InlineData("extrwi 3, 3, 33, 0", "ASM1001", "0 to 32")]
    [InlineData("rlwinm 3, 3, 0, 0x101", "ASM1001", "one run")]
    [InlineData("add 3, 4, 32", "ASM1001", "0 to 31")]
    [InlineData("cmpw r9, 3, 4", "ASM1001", "0 to 7")]
    [InlineData("li 3, _start", "ASM1001", "@ha and @l")]
    [InlineData("ba _start", "ASM1003", "leave out its a")]
    [InlineData("stwu 3, 4(0)", "ASM1004", "cannot be r0")]
    [InlineData("lwzux 3, 3, 4", "ASM1004", "both the value and the address")]
    [InlineData("lbzu r3, 1(r3)", "ASM1004", "both the value and the address")]
    [InlineData("lmw 28, 0(30)", "ASM1004", "overwrite its base")]
    [InlineData("bc 15, 2, .", "ASM1004", "write 13")]
    [InlineData("bcctr 16, 0", "ASM1004", "cannot also count")]
    [InlineData(".string \"ab\"; nop", "ASM1005", "multiple of 4")]
    [InlineData("ld 3, 0(4)", "ASM0002", "64-bit")]
    [InlineData("stswi 3, 4, 8", "ASM0002", "string instruction")]
    [InlineData("vaddubm 0, 1, 2", "ASM0002", "AltiVec")]
    [InlineData("lwz 3, x@got(30)", "ASM0001", "@got is not supported")]
    public void AMistakeGivesOneError(string source, string id, string words)
    {
        var error = Assert.Single(Assembled.From(Id, "_start: " + source).Diagnostics, found => found.Severity == AssemblySeverity.Error);

        Assert.Equal(id, error.Id);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    private static string[] MakeLines()
    {
        var random = new Random(1);
        var forms = MachineCatalogue.Find(Id)!.Instructions.Forms.Where(form => form.Kind != FormKind.Directive && form.Mnemonic[0] != '.');
        return [.. forms.Where(IsGnus).SelectMany(form => Enumerable.Range(0, 4).Select(_ => Line(form)))];

        string Line(Form form) => $"{form.Mnemonic} {Write(form, form, random)}";

        // GNU as 2.40 refuses bc- with any options.
        static bool IsGnus(Form form) =>
            form is not ({ Mnemonic: "mftbl", Operands.Count: 2 } or { Operands: [BranchOptions, ..], Mnemonic: [.., '-'] });
    }

    private static string Write(Form form, Template template, Random random) =>
        string.Concat(template.Parts.Select(part => part.Operand is null ? part.Text : Write(form, part.Operand, random)));

    private static string Write(Form form, Operand operand, Random random) => operand switch
    {
        ModeOperand address => Write(form, address.Modes[0], random),

        // A load's base is kept below its destination, since GNU as refuses some that are not.
        BaseRegister ra => $"{random.Next(ra.IsUpdated ? 1 : 0, form.Mnemonic[0] == 'l' ? 16 : 32)}",
        RegisterOperand { Name: "rt" } when form.Mnemonic[0] == 'l' => $"{random.Next(16, 32)}",
        RegisterOperand => $"{random.Next(1 << operand.Width)}",
        BranchOptions => $"{Options(form, random)}",
        RotateMask => $"{RotateMask.Of(random.Next(32), random.Next(32))}",
        ValueOperand { DependsOnAddress: true } => $".+{4 * random.Next(-8192, 8192)}",
        ValueOperand { IsAddress: true } => $"{4 * random.Next(-8192, 8192)}",
        ValueOperand when form.Mnemonic == "mftb" => $"{random.Next(268, 270)}",
        ValueOperand { Width: > 0 } value => $"{random.NextInt64(value.Minimum, value.Maximum + 1)}",
        _ => $"{random.Next(32)}",
    };

    private static int Options(Form form, Random random)
    {
        var options = form.Mnemonic.Contains("ctr", StringComparison.Ordinal)
            ? random.Pick(4, 12)
            : random.Pick(0, 2, 4, 8, 10, 12, 16, 18);
        return form.Mnemonic is [.., '+' or '-'] ? options : random.Pick(options, options + 1, 20);
    }
}
