using System.Text.RegularExpressions;

namespace AsmDsl.Tests.Cli;

public class CardCommandTests
{
    public static TheoryData<string> Ids => [.. Assembler.MachineIds];

    [Fact]
    public void ACardHasSyntaxBitsAndLimits()
    {
        using var shell = new Shell();
        var (status, card, _) = shell.Run("card wi11");
        Assert.Equal(0, status);
        Assert.Contains("| `ADD dr,sr,imm5` | `0001 dr:3 sr:3 1 imm5:5` | Adds a register and a constant. |", card);
        Assert.Contains("| `imm5` | 5-bit immediate | -16 to 15 |", card);
        Assert.Contains("| `.FILL value` |", card);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void EachRowHasTheCellsOfItsTable(string id)
    {
        using var shell = new Shell();
        Assert.Equal(0, shell.Run($"card {id} -o ~/card.md").Status);
        var tables = shell.Read("card.md").Split("\n\n").Where(block => block.StartsWith('|')).ToList();
        Assert.True(tables.Count >= 4);
        Assert.All(tables, table => Assert.Single(table.Trim().Split('\n').Select(row => Regex.Count(row, @"(?<!\\)\|")).Distinct()));
    }

    [Fact]
    public void AnUnknownIdIsAUsageError()
    {
        using var shell = new Shell();
        var (status, _, error) = shell.Run("card wi12");
        Assert.Equal(2, status);
        Assert.Contains("there is no machine 'wi12'", error);
    }
}
