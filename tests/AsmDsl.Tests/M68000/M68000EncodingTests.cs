using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.M68000;

/// <summary>Which operands each instruction takes, and its bytes, against GNU as 2.40 (<c>--mri -m68000</c>).</summary>
public partial class M68000EncodingTests
{
    private const string Refused = "refused";

    private static readonly Machine Machine = MachineCatalogue.Find("m68000")!;
    private static readonly string[] Statements =
        [.. OperandCombinations.All.SelectMany(entry => entry.Operands.Select(operands => $"{entry.Mnemonic} {operands}")).Where(text => !Disputed().IsMatch(text))];

    private static readonly Lazy<string[]> Ours = new(() => Array.ConvertAll(Statements, Encode));

    [Fact]
    public void EveryCombinationIsAsGnuAsHadIt() => Assert.Equal(File.ReadAllLines(FrozenPath()), Digest(Ours.Value));

    [OracleFact("m68k-linux-gnu-as", "m68k-linux-gnu-nm", "m68k-linux-gnu-objcopy")]
    public void EveryCombinationIsAsGnuAsHasIt()
    {
        var theirs = EncodeWithGnu();
        if (Environment.GetEnvironmentVariable("ASMDSL_FREEZE") is not null)
        {
            File.WriteAllLines(FrozenPath(), Digest(theirs));
        }

        string[] differences = [.. Statements.Select((text, i) => Ours.Value[i] == theirs[i] ? null : $"{text}: {Ours.Value[i]} for {theirs[i]}").OfType<string>()];
        Assert.True(differences.Length == 0, $"{differences.Length} differ:\n{string.Join('\n', differences.GroupBy(line => line.Split(' ')[0]).Select(same => $"{same.Count()} {same.First()} | {same.Last()}"))}");
    }

    [Theory]
    [InlineData("SHS D3", "54C3")]
    [InlineData("SLO D3", "55C3")]
    [InlineData("DBLO D3,HERE", "55CBFFFE")]
    [InlineData("MOVEP.L D3,(A5)", "07CD0000")]
    [InlineData("MOVEP (A2),D6", "0D0A0000")]
    public void WhatOnlyEasy68KTakesIsTakenToo(string statement, string hex) => Assert.Equal(hex, Encode(statement));

    [Theory]
    [InlineData("SUBQ.B #5,A2")]
    [InlineData("SUB.B #5,A2")]
    [InlineData("BTST #-100,D6")]
    public void WhatGnuAsTakesByMistakeIsRefused(string statement) => Assert.Equal(Refused, Encode(statement));

    [Fact]
    public void TheDecoderKnowsTheFirstWordsThatTheChipDoes()
    {
        // The 68000 has 45,815 opcodes besides ILLEGAL. The extension words are all zero here, so SIMHALT is not among them.
        var decoded = Enumerable.Range(0, 0x10000).Select(word => new Isa.Decoder(Machine.Instructions, at => at == 0 ? (ulong)word : 0).Decode(0));
        Assert.Equal(45_815 + 1, decoded.Count(instruction => instruction is not null));
    }

    [Fact]
    public void DisassemblyAssemblesToTheSameBytes()
    {
        var disassembler = new Disassembler(Machine);
        foreach (var hex in Ours.Value.Where(hex => hex != Refused).Distinct())
        {
            var instruction = disassembler.Decode(0x1000, at => Convert.ToUInt64(hex.PadRight(20, '0').Substring((int)(at - 0x1000) * 2, 4), 16))!;
            var text = disassembler.Format(instruction);
            Assert.Equal((text, hex), (text, Encode(text)));
        }
    }

    private static string FrozenPath([CallerFilePath] string here = "") => Path.Combine(Path.GetDirectoryName(here)!, "gnu-as-digests.txt");

    /// <summary>For each instruction in all its sizes: how many combinations are legal, and a hash of the results of all.</summary>
    private static IEnumerable<string> Digest(string[] results) =>
        Statements.Zip(results).GroupBy(pair => pair.First.Split(' ', '.')[0], pair => pair.Second).Select(same =>
        $"{same.Key} {same.Count(hex => hex != Refused)} {Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join(' ', same))))[..16]}");

    private static string Encode(string statement)
    {
        var diagnostics = new DiagnosticBag();
        var image = Toolchain.Build(Machine, [new SourceText("a.x68", $"HERE {statement}")], diagnostics).Image;
        return diagnostics.HasErrors ? Refused : Convert.ToHexString(image.Segments[0].Cells.Bytes, 0, (int)image.Segments[0].Length);
    }

    private static string[] EncodeWithGnu()
    {
        using var workspace = new Workspace();
        string[] arguments = ["--mri", "-m68000", "-o", "a.o", "a.s"];
        Write([]);
        HashSet<int> refused = [.. ErrorLine().Matches(workspace.Run("m68k-linux-gnu-as", arguments).Errors).Select(match => int.Parse(match.Groups[1].Value,
            CultureInfo.InvariantCulture) - 1)];
        Write(refused);
        workspace.Check("m68k-linux-gnu-as", arguments);
        workspace.Check("m68k-linux-gnu-objcopy", "-O", "binary", "a.o", "a.bin");
        var bytes = File.ReadAllBytes(workspace.PathOf("a.bin"));
        var starts = Encoding.ASCII.GetString(workspace.Check("m68k-linux-gnu-nm", "a.o")).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ')).ToDictionary(fields => fields[^1], fields => fields[0].Length > 0 ? Convert.ToInt32(fields[0], 16) : 0);
        return [.. Statements.Select((_, i) => refused.Contains(i) ? Refused : Convert.ToHexString(bytes[starts[$"S{i}"]..starts[$"S{i + 1}"]]))];

        void Write(HashSet<int> without) => workspace.Write("a.s", string.Concat(Statements.Append("NOP").Select((text, i) =>
            $"S{i} {(without.Contains(i) ? string.Empty : text.Replace("HERE", $"S{i}", StringComparison.Ordinal))}\n")));
    }

    /// <summary>The kinds of statement in the two theories above, on which we part from GNU as.</summary>
    [GeneratedRegex(@"^(SHS|SLO|DBLO) |^MOVEP\S* (D3,\(A5\)|\(A2\),D6)$|^SUBQ?\.B #5,A2|^B(TST|CHG|CLR|SET) #-")]
    private static partial Regex Disputed();

    [GeneratedRegex(@"^a\.s:(\d+): (Error|Warning)", RegexOptions.Multiline)]
    private static partial Regex ErrorLine();
}
