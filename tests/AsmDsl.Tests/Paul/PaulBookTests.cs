using System.Globalization;
using System.Text.RegularExpressions;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Paul;

/// <summary>The programs of the first chapter of Paul's book give the numbers that it prints. Both are read from its text.</summary>
public sealed partial class PaulBookTests
{
    private const string Results = "a2_m = 1\na1_m = 7\na0_m = 11\nx_m = 1\ny_m = 0\n";

    private static string Loop => Lines(913, 960, IsCode);

    [SharedTheory]
    [InlineData(633, 633)]
    [InlineData(686, 698)]
    [InlineData(768, 780)]
    [InlineData(817, 831)]
    public void TheFirstCalculatorProgram(int first, int last)
    {
        var program = Assembled.From("paul-calculator", Lines(first, last));

        Assert.Empty(program.Findings);
        Assert.Equal(Numbers(Lines(633, 633)), Cells(program));
        Assert.Equal("1.062431\n", program.Run("3.172843").Output);
    }

    [SharedFact]
    public void TheCalculatorsLoop()
    {
        var program = Assembled.From("paul-calculator", "define(x_r, 0)\n" + Loop);

        Assert.Equal(Numbers(Lines(987, 988)), Cells(program));
        Assert.Equal(Lines(994, 1007, line => line.Length > 0), program.Run().Output);
    }

    [SharedTheory]
    [InlineData("paul-stack", 1164, 1187, 1109, 1128, "")]
    [InlineData("paul-accumulator", 1220, 1249, 1257, 1275, "temp1_m = -10\ntemp2_m = 0\n")]
    [InlineData("paul-load-store", 1371, 1392, 1399, 1414, "")]
    [InlineData("paul-load-store", 1463, 1494, 0, 0, "")]
    public void ThePolynomial(string machine, int first, int last, int firstCell, int lastCell, string temporaries)
    {
        var program = Assembled.From(machine, Lines(first, last, IsCode));

        Assert.Empty(program.Findings);
        Assert.Equal(Results + temporaries, program.Run().Output);
        if (firstCell > 0)
        {
            Assert.Equal(Numbers(Address().Replace(Lines(firstCell, lastCell), string.Empty)), Cells(program));
        }

        // Section 1.2.1 works out the value for 10.
        var ten = Assembled.From(machine, Lines(first, last, IsCode).Replace("word(x_m, 1)", "word(x_m, 10)"));
        Assert.Contains("y_m = -27\n", ten.Run().Output, StringComparison.Ordinal);
    }

    /// <summary>The book's own passes misplace the data, which belong at 35 to 39.</summary>
    [SharedTheory]
    [InlineData(1508, 1541)]
    [InlineData(1548, 1582)]
    [InlineData(1698, 1725)]
    public void DataMayFollowTheCode(int first, int last)
    {
        var program = Assembled.From("paul-load-store", Lines(1463, 1465) + Lines(first, last));

        Assert.Equal([50, 38, 1, 50, 35, 2], Cells(program)[..6]);
        Assert.Equal(Results, program.Run().Output);
    }

    /// <summary>Prose and pictures between the parts of a listing have blanks among their first words.</summary>
    private static bool IsCode(string line) => Statement().IsMatch(line);

    private static string Lines(int first, int last, Func<string, bool>? keeps = null) =>
        string.Concat(SharedFolder.SpecLines("016", first, last).Split('\n').Where(keeps ?? (_ => true)).Select(line => line + "\n"));

    private static long[] Numbers(string text) =>
        [.. Number().Matches(text).Select(number => long.Parse(number.Value, CultureInfo.InvariantCulture))];

    private static long[] Cells(Assembled program) =>
        [.. program.Image.Segments.SelectMany(segment => Enumerable.Range(0, (int)segment.Length).Select(i => (long)segment.Cells[i]))];

    [GeneratedRegex(@"^[a-z]+(\(|\s*$|\s+comment)")]
    private static partial Regex Statement();

    [GeneratedRegex(@"\d+:")]
    private static partial Regex Address();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Number();
}
