using System.Text.RegularExpressions;
using AsmDsl.Tests.Support;
using Xunit.Abstractions;

namespace AsmDsl.Tests.Analysis;

/// <summary>
/// Makes one typical slip at a time in the correct programs of the corpus, and counts those that draw a warning. Not every slip changes a
/// result.
/// </summary>
public class SeededBugTests(ITestOutputHelper output)
{
    [SharedTheory]
    [InlineData("slot left out", "sparc", @"^\s+nop\b.*\n", "", 50)]
    [InlineData("restore left out", "sparc", @"(?<=^\s+)restore\b.*", "nop", 90)]
    [InlineData("retl for ret", "sparc", @"(?<=^(\w+:)?\s+)ret\b", "retl", 90)]
    [InlineData("ret for retl", "sparc", @"(?<=^(\w+:)?\s+)retl\b", "ret", 90)]
    [InlineData("frame of 92 bytes", "sparc", @"(?<=save\s+%sp, )-96", "-92", 90)]
    [InlineData("local never set", "sparc", @"(?<=^\s+)(clr\s+|mov\s+\d+, )%l\d", "nop", 30)]
    [InlineData("no wait for %y", "sparc", @"(?<=wr .*%y.*\n)(\s+nop\n){3}", "", 90)]
    [InlineData("halt left out", "sparc-isem|wi11|anna|m68000", @"(?<=^\S*\s+)(ta\s+0\b|TRAP\s+x25|\.halt|SIMHALT).*", "", 50)]
    [InlineData("return address not reloaded", "wi11|sic", @"(?<=^\S*\s+)(LD\s+R7,|LDL\s+\w).*", "", 50)]
    [InlineData("pop left out", "m68000", @"(?<=^\w*\s+)(MOVEM?\.[WL]\s+\((SP|A7)\)\+,|UNLK).*", "NOP", 30)]
    public void SlipsAreFound(string slip, string machines, string pattern, string replacement, int leastPercent)
    {
        var made = 0;
        var found = 0;
        foreach (var (machine, files) in PrecisionTests.CorrectCorpusPrograms().Where(program =>
            program.Files.Length == 1 && Regex.IsMatch(program.Machine, $"^({machines})")))
        {
            var text = File.ReadAllText(files[0]);
            foreach (Match place in Regex.Matches(text, pattern, RegexOptions.Multiline | RegexOptions.IgnoreCase))
            {
                var slipped = text.Remove(place.Index, place.Length).Insert(place.Index, replacement);
                var result = Assembler.Assemble(machine, AssemblySource.FromText(files[0], slipped));
                if (result.Succeeded)
                {
                    made++;
                    found += result.Diagnostics.Any(warning => warning is { Severity: AssemblySeverity.Warning, Id: not "ASM0010" }) ? 1 : 0;
                }
            }
        }

        output.WriteLine($"{slip}: {found} of {made}");
        Assert.True(made > 0 && found * 100 >= made * leastPercent, $"{slip}: {found} of {made}");
    }

    [Fact]
    public void ShuffledProgramsAreAnalysedWithoutFailing()
    {
        var random = new Random(7);
        var warned = 0;
        foreach (var (machine, files) in PrecisionTests.CorrectCorpusPrograms().SelectMany(program => Enumerable.Repeat(program, 3)))
        {
            var lines = File.ReadAllLines(files[0]);
            random.Shuffle(lines.AsSpan(random.Next(lines.Length / 2), lines.Length / 3));
            var diagnostics = Assembler.Assemble(machine, string.Join('\n', lines)).Diagnostics;
            warned += diagnostics.Any(found => found.Id.StartsWith("ASM3", StringComparison.Ordinal)) ? 1 : 0;
        }

        Assert.NotEqual(0, warned);
    }
}
