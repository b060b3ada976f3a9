using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Assembling;

/// <summary>The program in docs/architecture/assembler.md goes through the stages as that page says.</summary>
public sealed class WalkthroughTests
{
    private static readonly string Source =
        File.ReadAllText(SamplePrograms.PathOf("docs/architecture/assembler.md")).Split("```text")[1].Split("```")[0];

    [Fact]
    public void TheLoadWaitsAsAFixupAndTheTrapDoesNot()
    {
        var assembled = Assembled.From("wi11", Source);

        var waiting = assembled.Program.Modules[0].Fixups.Select(fixup => fixup.Span.Text).ToList();
        Assert.Contains("LD", waiting);
        Assert.DoesNotContain("TRAP", waiting);
        Assert.Equal("2202 F025 0005", assembled.Hex());
    }

    [Fact]
    public void TheLoadDecodesToItsTextAndLiftsToOneLoadAndFourWrites()
    {
        var image = Assembled.From("wi11", Source).Image;
        var decoder = new Decoder(image.Machine.Instructions, address => image.CellAt(image.Machine.CodeSpace, address));

        var decoded = decoder.Decode(0x3000)!;

        Assert.Equal([1UL, 2UL], decoded.Fields.Select(field => field.Raw));
        Assert.Equal("LD R1,Count", Disassembler.For(image).Format(decoded));
        var accesses = decoded.Lift().Ops.Select(op => op.Kind).Where(kind => kind is OpKind.Load or OpKind.Write);
        Assert.Equal([OpKind.Load, OpKind.Write, OpKind.Write, OpKind.Write, OpKind.Write], accesses);
    }
}
