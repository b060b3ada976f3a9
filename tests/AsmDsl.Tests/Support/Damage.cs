using System.Text;

namespace AsmDsl.Tests.Support;

/// <summary>Damages files as slips of the hand do.</summary>
internal static class Damage
{
    private static readonly string[] Scraps = ["", "", "\n", " ", ",", ":", "&", "-", "[", "]", "(", "\"", "*", "=", ":=", "0", "9", "F", "99999999999999999999", "end", "\0", "é"];

    /// <summary>Checks that each of many damaged copies of a file gets located diagnostics, or else runs to a halt or a fault.</summary>
    public static void AssertIsSurvived(string machine, string path, string text)
    {
        var random = new Random(1);
        var refused = 0;
        for (var i = 0; i < 400; i++)
        {
            var damaged = new StringBuilder(text);
            for (var slips = random.Next(1, 4); slips > 0; slips--)
            {
                var at = random.Next(damaged.Length);
                damaged.Remove(at, Math.Min(random.Next(4), damaged.Length - at)).Insert(at, Scraps[random.Next(Scraps.Length)]);
            }

            var crash = Record.Exception(() => refused += IsRefused(InMemory.Load(machine, path, damaged.ToString())) ? 1 : 0);
            Assert.True(crash is null or MachineFaultException, $"{damaged}\n{crash}");
        }

        Assert.InRange(refused, 1, 399);
    }

    private static bool IsRefused(Assembled program)
    {
        Assert.All(program.Diagnostics, found => Assert.True(found.Location.Line > 0, found.Message));
        if (program.Diagnostics.Any(found => found.Severity == AssemblySeverity.Error) || program.Image.Entry is null)
        {
            return true;
        }

        program.Load(new RunOptions { StepLimit = 200 }).Run("3 1 2");
        return false;
    }
}
