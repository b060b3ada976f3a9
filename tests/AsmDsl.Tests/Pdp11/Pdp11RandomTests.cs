using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Pdp11;

/// <summary>Random programs must leave memory, with its log of registers and codes, as they do under simh's 11/45.</summary>
public sealed partial class Pdp11RandomTests
{
    private const int StepsInProgram = 400;

    [OracleFact("pdp11")]
    public void RandomProgramsAgreeWithSimh() => Gen.Int.Check(2, seed =>
    {
        var writer = new RandomProgram(seed);
        var program = Assembled.From("pdp11", writer.Write(StepsInProgram));
        var expected = RunInSimh(program);
        foreach (var actual in Running.Tiers.Select(tier => Run(program, tier)))
        {
            for (var step = 0; step < StepsInProgram; step++)
            {
                Assert.Equal(writer.Steps[step] + Entry(expected, step), writer.Steps[step] + Entry(actual, step));
            }

            Assert.Equal(expected, actual);
        }
    });

    /// <summary>The digests are of what simh 3.8.1 left.</summary>
    [Theory]
    [MemberData(nameof(Frozen))]
    public void RandomProgramsLeaveWhatSimhLeft(int seed, string digest)
    {
        var program = Assembled.From("pdp11", new RandomProgram(seed).Write(StepsInProgram));
        Assert.Equal(digest, Digest(Run(program, seed == 1 ? Tiering.CompileAtOnce : Tiering.InterpretOnly)));
    }

    [OracleTheory("pdp11")]
    [MemberData(nameof(Frozen))]
    public void TheFrozenResultsAreSimhs(int seed, string digest) =>
        Assert.Equal(digest, Digest(RunInSimh(Assembled.From("pdp11", new RandomProgram(seed).Write(StepsInProgram)))));

    public static TheoryData<int, string> Frozen() => new()
    {
        { 1, "722FDB02649E13AA" },
        { 2, "E3985EA88382E7E1" },
        { 3, "2AF10B6D826C7A43" },
        { 4, "8986DCF2AABCB5BD" },
    };

    private static string Octal(long value) => Convert.ToString(value, 8);

    private static string Entry(ushort[] memory, int step) => string.Join(' ', memory
        .Skip((RandomProgram.LogStart + (step * RandomProgram.EntryBytes)) / 2)
        .Take(RandomProgram.EntryBytes / 2)
        .Select(word => Octal(word)));

    private static string Digest(ushort[] memory) =>
        Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join(' ', memory))))[..16];

    private static ushort[] Run(Assembled program, Tiering tier)
    {
        var simulator = program.Load(new RunOptions { Tiering = tier, StepLimit = 100_000 });
        simulator.Run();
        return [.. simulator.Memory.View<ushort>(0, RandomProgram.End / 2)];
    }

    private static ushort[] RunInSimh(Assembled program)
    {
        var commands = new StringBuilder("set cpu 11/45\nset cpu nofpp\nd psw 0\nd sp 160000\n");
        foreach (var segment in program.Image.Segments)
        {
            for (var address = segment.Address; address < segment.End; address += 2)
            {
                commands.Append("d ").Append(Octal((long)address)).Append(' ').Append(Octal((long)segment.Read(address, 2))).Append('\n');
            }
        }

        using var workspace = new Workspace();
        workspace.Write(
            "run.ini", $"{commands}d pc {Octal((long)program.Image.Entry!)}\nstep 100000\ne 0-{Octal(RandomProgram.End - 2)}\nquit\n");
        var output = Encoding.ASCII.GetString(workspace.Check("pdp11", ["run.ini"]));
        Assert.Contains("HALT instruction", output, StringComparison.Ordinal);
        return [.. DumpLine().Matches(output).Select(line => Convert.ToUInt16(line.Groups[1].Value, 8))];
    }

    [GeneratedRegex(@"^[0-7]+:\s+([0-7]{6})", RegexOptions.Multiline)]
    private static partial Regex DumpLine();
}
