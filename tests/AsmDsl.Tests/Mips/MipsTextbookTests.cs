using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

/// <summary>The programs of a textbook. What they print is the book's text, so only the digest of SPIM 8.0's output is kept here.</summary>
public sealed partial class MipsTextbookTests
{
    private const string Numbers = "41\n-7\n1200\n5\n19\n0\n5\n", Reals = "1.25\n-0.1\n1e3\n0\n", Name = "Grace b. HOPPER\n";

    [SharedTheory]
    [InlineData(4596, 4651, Numbers, "BFB2EFC083E41886")]
    [InlineData(4720, 4784, "987654\n", "E2D948940EB8FA78")]
    [InlineData(4851, 4909, Name, "0C18D061BF28E981")]
    [InlineData(4948, 5019, "1000\n7\n", "591C3E5D8759A7E7")]
    [InlineData(5282, 5357, Numbers, "BFB2EFC083E41886")]
    [InlineData(5498, 5568, Numbers, "BFB2EFC083E41886", FaultKind.RegisterNotRestored)]
    [InlineData(5635, 5725, "0\n20\n", "28D63CCFFEE73B7E")]
    [InlineData(5747, 5859, Numbers, "05B2D67858736C17")]
    [InlineData(5889, 5966, Name, "DD9615F765431BEE")]
    [InlineData(5990, 6067, Numbers, "EE7FE237FE8D0073", FaultKind.RegisterNotRestored)]
    [InlineData(6281, 6369, Numbers, "E26157E3CE70C4BD")]
    [InlineData(6395, 6476, Numbers, "3518F0401E8088DD")]
    [InlineData(6494, 6571, "9\n3\n", "D616E1A5E410D1DF")]
    [InlineData(6824, 6904, "-1\n10\n", "512D3DC89A95DC05")]
    [InlineData(6932, 6997, "987654\n", "5BA09E9EFFFEFB4D", FaultKind.UnsetValue)]
    [InlineData(7044, 7125, "31415\n", "4A89DC266E50A356")]
    [InlineData(7184, 7320, "90210\n", "1913A48DD0C6A805")]
    [InlineData(7597, 7675, Name, "05FB81D7BB1551A3")]
    [InlineData(7693, 7825, Numbers, "B6E87927C77404E8")]
    [InlineData(7889, 8015, Numbers, "49942120ED5CE5A0")]
    [InlineData(8040, 8147, "x1", "72C83C8285A89A05")]
    [InlineData(8177, 8359, "Grace b. HOPPER\n0\n", "AB8FFAB958585BA8")]
    [InlineData(8856, 8932, "k", "295B901F660EE1EE")]
    [InlineData(8980, 9065, "123456\n", "AE194CC6D91CFF5E")]
    [InlineData(9083, 9204, "k", "E450911AC32251B3")]
    [InlineData(9272, 9362, "-1\n10\n", "9956F320ED769A82")]
    [InlineData(9390, 9483, "15\n", "7E9F004B2E8214F4")]
    [InlineData(9548, 9689, Numbers, "7D4A8439BECFE8AB")]
    [InlineData(10061, 10121, Reals, "327C4336ECC3DFE7")]
    [InlineData(10141, 10211, Reals, "0F14B409CAB111FC")]
    [InlineData(10235, 10343, Reals, "AECC3CB4549236A4")]
    [InlineData(10370, 10454, Reals, "3DCF4A1A441FEA15", FaultKind.RegisterNotRestored)]
    public void EachPrintsWhatSpimPrintsAndDrawsNoWarning(int firstLine, int lastLine, string input, string digest, FaultKind? whenChecked = null)
    {
        // The scan reads bc1t as bclt.
        var program = Assembled.From("mips", LineNumber().Replace(SharedFolder.SpecLines("018", firstLine, lastLine), "").Replace("bclt", "bc1t"));
        var output = program.Run(input).Output;

        Assert.True(Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(output))).StartsWith(digest, StringComparison.Ordinal), output);
        Assert.Empty(program.Findings);

        // Three routines pop their own arguments, which o32 forbids, and one string has no zero after it.
        var fault = Record.Exception(() => program.Load(new RunOptions { Checked = true }).Run(input));
        Assert.Equal(whenChecked, ((MachineFaultException?)fault)?.Kind);
    }

    [GeneratedRegex(@"^ *\d+:", RegexOptions.Multiline)]
    private static partial Regex LineNumber();
}
