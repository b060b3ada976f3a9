using AsmDsl.Machines;

namespace AsmDsl.Tests.Cli;

public sealed class ListingTests
{
    public static TheoryData<string> Machines => [.. MachineCatalogue.Ids];

    [Theory]
    [MemberData(nameof(Machines))]
    public void EachErrorStandsUnderItsLine(string machine)
    {
        string[] source = ["", "  bogus ?1", "", "  wrong ?2", ""];

        var result = Assembler.Assemble(machine, string.Join('\n', source));
        var rows = result.GetListingWithDiagnostics().Split('\n');

        Assert.Contains(result.Diagnostics, found => found.Location.Line == 2);
        foreach (var found in result.Diagnostics.Where(found => found.Location.Line is 2 or 4))
        {
            var above = rows.Take(Array.IndexOf(rows, $"*** {found}")).Last(row => !row.StartsWith("***", StringComparison.Ordinal));
            Assert.EndsWith(source[found.Location.Line - 1], above, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void AFailedBuildWritesItsListingAndNothingElse()
    {
        using var shell = new Shell().With("a.s", "nop\nadd %o0, 5000, %o0\n.include \"b.s\"\nnop\n").With("b.s", "bogus\n").With("a.bin", "old");

        var (status, _, _) = shell.Run("build -m sparc --listing ~/a.lst --map ~/a.map -o ~/a.bin ~/a.s");

        Assert.Equal((1, "old", false), (status, shell.Read("a.bin"), File.Exists(shell.Files.PathOf("a.map"))));
        Assert.Matches(@"5000, %o0\n\*\*\* .*a\.s\(2,10\): error ASM1001.*\n(.*\n)?.* bogus\n\*\*\* .*b\.s\(1,1\): error ASM0002", shell.Read("a.lst"));
    }
}
