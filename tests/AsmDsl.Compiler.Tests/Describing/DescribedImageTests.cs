using System.Text;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Runtime;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Compiler.Tests.Describing;

/// <summary>Programs for a described machine at run time: assembled from text, stored, and run.</summary>
public class DescribedImageTests
{
    private static readonly byte[] Least = [.. """
        format 1
        machine t "T"
        memory m: 9 cells of 8 bits
        register a: 8 bits
        instructions
         x | 0x07 | X. | halt 3
        """u8];

    // Never change this: compiled assemblies hold such images. It is spelled out from the description of the format.
    private static readonly byte[] Version2 =
    [
        .. "ASMI"u8, 2, 1, .. "t"u8, 9, .. "t.machine"u8, (byte)Least.Length, .. Least,
        1, 1, .. "m"u8,
        1, 0, // The entry.
        1, 1, .. "P"u8, 0, 0, 0, 1, 1, 1, 0x07, 0, // One segment, of one cell at 0.
        0, 0, 0, 0, // No symbols, large integers or source map.
    ];

    private static readonly MachineDescription Machine = MachineDescription.Parse(Toy.Description);

    private static ProgramImage Sum => Assembler.Assemble(Machine, Toy.Sum).GetImageOrThrow();

    [Fact]
    public void AVersion2ImageRunsWithNothingButItself()
    {
        var image = StoredImage.Load(Encoding.ASCII.GetBytes(Convert.ToBase64String(Version2)));

        Assert.Equal(3, new Simulator(image).Run().ExitCode);
        Assert.Equal("t", image.Machine);
    }

    [Fact]
    public void OnlyTheImageOfAUsersMachineNeedsVersion2()
    {
        Assert.All(MachineCatalogue.All, machine => Assert.Null(UserMachines.DescriptionOf(machine)));
        Assert.Equal(1, UserMachines.WriteImage(Assembler.Assemble("sparc", "nop").Image!.Image)[ImageWriter.Signature.Length]);
        Assert.Equal(2, UserMachines.WriteImage(Sum.Image)[ImageWriter.Signature.Length]);
    }

    [Fact]
    public void ImagesOfOneDescriptionShareOneMachine() =>
        Assert.Same(Machine.Machine, UserMachines.ReadImage(UserMachines.WriteImage(Sum.Image)).Machine);

    [Fact]
    public void ADamagedImageNeverCrashesTheReader() => Gen.Select(Gen.Int[0, Version2.Length - 1], Gen.Byte, Gen.Bool)
        .Select((at, value, isCut) => isCut ? Version2[..at] : [.. Version2[..at], value, .. Version2[(at + 1)..]])
        .Check(1000, changed => Assert.True(Record.Exception(() => UserMachines.ReadImage(changed)) is null or InvalidDataException));

    [Fact]
    public void ParsingThrowsWithEveryMistakeInPlace()
    {
        var broken = Toy.Description.Replace("rd = imm", "rd = imn").Replace("return lr", "return ln");

        var errors = Assert.Throws<AssemblyException>(() => MachineDescription.Parse(broken, "mine.machine")).Diagnostics;

        Assert.Equal([("ASM5002", "mine.machine", 29), ("ASM5002", "mine.machine", 30)], errors.Select(IdAndPlace));

        static (string, string, int) IdAndPlace(AssemblyDiagnostic error) => (error.Id, error.Location.Path, error.Location.Line);
    }

    [Fact]
    public void MistakesInTextComeBackAsDiagnostics() =>
        Assert.Equal("ASM1001", Assert.Single(Assembler.Assemble(Machine, "li r0, 128\nhalt").Diagnostics).Id);

    [Fact]
    public void AnImageHasSourceAndAListing()
    {
        Assert.Equal(Toy.UnitsOf(Sum), Toy.UnitsOf(Assembler.Assemble(Machine, Sum.GetSource()).GetImageOrThrow()));
        Assert.Contains("2010", Sum.GetListing());
    }

    [Theory]
    [InlineData(nameof(Tiering.InterpretOnly))]
    [InlineData(nameof(Tiering.CompileAtOnce))]
    public void BothTiersRunIt(string tier)
    {
        var machine = new Simulator(Sum, new RunOptions { Tiering = Enum.Parse<Tiering>(tier) });

        Assert.Equal(250 * 251 / 2, machine.Call<short>("sum", (short)250));
        Assert.Equal(1 + (4 * 250) + 2, machine.Steps);
    }

    [Fact]
    public void ACheckedRunCatchesARegisterThatNothingSet()
    {
        var forgetful = Assembler.Assemble(Machine, Toy.Sum.Replace("clr r1", "nop")).GetImageOrThrow();
        var options = new RunOptions { Checked = true };

        Assert.Equal(6, new Simulator(Sum, options).Call<short>("sum", (short)3));
        var fault = Assert.Throws<MachineFaultException>(() => new Simulator(forgetful, options).Call<short>("sum", (short)3));
        Assert.Equal(FaultKind.UnsetValue, fault.Kind);
    }

    [Fact]
    public void CoverageCountsTheLinesOfAGeneratedClass()
    {
        var coverage = (CodeCoverage)Toy.Project().File("sum.asm", Toy.Sum).Run("""
            var coverage = new CodeCoverage();
            new SumProgram(new RunOptions { Coverage = coverage }).Sum(3);
            return coverage;
            """)!;

        Assert.Equal([1, 3, 3, 3, 3, 1, 1], coverage.Lines.Select(line => line.Hits));
        Assert.Equal(new BranchCoverage(Taken: 2, NotTaken: 1), coverage.Lines.SelectMany(line => line.Branches).Single());
    }
}
