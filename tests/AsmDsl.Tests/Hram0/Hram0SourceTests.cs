using System.Text.RegularExpressions;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Hram0;

public class Hram0SourceTests
{
    [Theory]
    [InlineData("put -5, r1\nadd pc n r13\nSUB,r1,r2,r3,\nhlt", "1, -5, 1, 2, -2, -1, 13, 3, 1, 2, 3, 0", "")]
    [InlineData("a: lod n, r1\nsto pc, r2\nbrn n, end\ncal A\nret\nmal r1, r2\nfre r3\nend:", "4, -1, 1, 5, -2, 2, 6, -1, 17, 7, 0, 8, 9, 1, 2, 10, 3", "")]
    [InlineData("put &x, r0\nput t[1], r0 // later\nput &t[1], r0\ns := 7\nt := 8, 99999999999999999999", "1, 3, 0, 1, 99999999999999999999, 0, 1, 2, 0", "7, 8, 99999999999999999999")]
    [InlineData("BEGIN CONSTANTS\nk, 2, 4\nEND CONSTANTS\nBEGIN DATA\nx, 2, 6\nEND DATA\nBEGIN CODE\nput K, r0\nput k[1], r0\nput &x, r0\nEND CODE\n?", "1, 4, 0, 1, 0, 0, 1, 0, 0", "6, 0")]
    [InlineData("BEGIN MACRO skip 1\nbrn args[0] end\nend:\nEND MACRO\nBEGIN MACRO two\nskip r1\nskip r2\nEND MACRO\ntwo\nend:", "6, 1, 3, 6, 2, 6", "")]
    [InlineData("a := 5\nb := a, &b\nx:\nb:\nput &b, r0\nput &x, r0\ncal b", "1, 1, 0, 1, 3, 0, 7, 0", "5, 5, 1")]
    public void SourceAssemblesToTheProgramFile(string source, string code, string data)
    {
        var text = Assembled.From("hram0", source).ObjectText();

        Assert.Equal($"{{\"code\": [{code}], \"data\": [{data}]}}\n", text);
        Assert.Equal(text, InMemory.Load("hram0", "a.prg", text).ObjectText());
    }

    [Theory]
    [InlineData("a.asm", "BEGIN DATA\nv, 2, 1\nEND DATA\nBEGIN MACRO m, 1\nbrn args[0], a\na:\nEND MACRO\nBEGIN CODE\nput &v[1], r1\nm r1\nmal r1, r3\nlod r3, r4\nEND CODE")]
    [InlineData("a.asm", "a := 1, 2\nb := &a[1]\ngo: put a[1], r1 // two\nput &x, r0\nsto r1, r0\nfre r0\ncal go")]
    [InlineData("a.prg", "{\"code\": [1, 5, 1, 9, 1, 3, 4, 3, 4, 6, -1, 12, 8], \"data\": [7, -1]}")]
    public void DamageIsSurvived(string path, string text) => Damage.AssertIsSurvived("hram0", path, text);

    [Fact]
    public void IncludesComeFirstAndAreFoundBesideTheMainFile()
    {
        var program = InMemory.Load(
            "hram0",
            "main.asm",
            "BEGIN INCLUDES\ninclude \"Lib/One.asm\"\nEND INCLUDES\nBEGIN DATA\nb, 1, 2\nEND DATA\nBEGIN CODE\nstop\nEND CODE",
            ("lib/one.asm", "BEGIN INCLUDES\ninclude \"two.asm\"\nEND INCLUDES\nBEGIN MACRO stop\nhlt\nEND MACRO\nBEGIN CODE\nret\nEND CODE\nignored"),
            ("two.asm", "BEGIN DATA\na, 1, 1\nEND DATA\nBEGIN CODE\nput &b, r0\nEND CODE"));

        Assert.Equal("{\"code\": [1, 1, 0, 8, 0], \"data\": [1, 2]}\n", program.ObjectText());
    }

    [Theory]
    [InlineData("put 1, n", "ASM1004 1:8")]
    [InlineData("sto r1, pc", "ASM1004 1:9")]
    [InlineData("cal 0", "ASM0001 1:5")]
    [InlineData("v := 1\ncal v", "ASM1004 2:5")]
    [InlineData("a: put a, r0", "ASM1004 1:8")]
    [InlineData("v := 1\nput v[1], r0", "ASM1001 2:5")]
    [InlineData("put &nothing, r0", "ASM0003 1:5")]
    [InlineData("v := v", "ASM0005 1:6")]
    [InlineData("v := 1\nV := 2", "ASM0004 2:1")]
    [InlineData("BEGIN CONSTANTS\nk 1\nEND CONSTANTS\nput &k, r0", "ASM1004 4:5")]
    [InlineData("BEGIN DATA\nv, 1, 2, 3\nEND DATA", "ASM1001 2:10")]
    [InlineData("BEGIN DATA\nv, 0\nEND DATA", "ASM1001 2:4")]
    [InlineData("BEGIN DATA\nv\nEND DATA\nput v, r0", "ASM0001 2:2")]
    [InlineData("BEGIN DATA\nBEGIN CODE\nhlt\nEND CODE", "ASM0001 1:1")]
    [InlineData("BEGIN CODE\nhlt", "ASM0001 1:1")]
    [InlineData("BEGIN CODE\nhlt\nEND DATA", "ASM0001 3:1")]
    [InlineData("BEGIN STUFF\nv 1\nEND STUFF", "ASM0001 1:1")]
    [InlineData("BEGIN MACRO m\nhlt", "ASM0001 1:1")]
    [InlineData("BEGIN MACRO m 1\nhlt\nEND MACRO\nm", "ASM0001 4:1")]
    [InlineData("BEGIN MACRO m\nm\nEND MACRO\nm", "ASM0007 4:1")]
    [InlineData("BEGIN INCLUDES\ninclude \"gone\"\nEND INCLUDES", "ASM0006 2:9")]
    public void MistakesAreReported(string source, string finding) => Assert.Equal([finding], Assembled.From("hram0", source).Findings);

    [Theory]
    [InlineData("{\"code\": [11], \"data\": []}", "1:11")]
    [InlineData("{\"code\": [0, 1, 5], \"data\": []}", "1:14")]
    [InlineData("{\"code\": [7, 1], \"data\": []}", "1:14")]
    [InlineData("{\"code\": [10, -1], \"data\": []}", "1:15")]
    [InlineData("{\"code\": [4, 4294967296, 0]}", "1:14")]
    [InlineData("{\"data\": [1.5],\n\"code\": []}", "1:12")]
    [InlineData("{\"code\":\n[0,", "2:4")]
    [InlineData("{\"data\": []}", "1:12")]
    [InlineData("", "1:1")]
    public void DamageToAProgramFileIsLocated(string text, string place) => Assert.Equal([$"ASM0009 {place}"], InMemory.Load("hram0", "a.prg", text).Findings);

    [SharedTheory]
    [InlineData("6 7", "0\n42\n7\n")]
    [InlineData("6 -7", "0\n-42\n-7\n")]
    [InlineData("100000000000000000000 3", "0\n300000000000000000000\n3\n")]
    [InlineData("6", "-1\n6\n")]
    public void TheSpecificationsProgramMultipliesOnceItsAddressIsRestored(string input, string output) =>
        Assert.Equal(output, Running.Run("hram0", Multiplier().Replace("STO r0, r3", "PUT 1, r3\nSTO r0, r3", StringComparison.Ordinal), input).Output);

    // As printed, it keeps the result's address in r3, which its routine overwrites with the multiplicand.
    [SharedFact]
    public void TheSpecificationsProgramAsPrintedStoresAtItsMultiplicand()
    {
        Assert.Equal("0\n7\n7\n", Running.Run("hram0", Multiplier(), "1 7").Output);
        Assert.Contains("sto to address 6,", Running.Fault("hram0", Multiplier(), "6 7").Message, StringComparison.Ordinal);
    }

    [SharedTheory]
    [InlineData("brz(r, target)", "r", "target")]
    [InlineData("brz, 2", "args[0]", "args[1]")]
    public void TheSpecificationsMacroBranchesOnZero(string header, string register, string target)
    {
        var body = Regex.Replace(SharedFolder.SpecLines("001", 91, 99), @"^ *- |\*", string.Empty, RegexOptions.Multiline);
        body = Regex.Replace(body, @"\br\b", register).Replace("target", target, StringComparison.Ordinal);
        var program = Assembled.From("hram0", $"BEGIN MACRO {header}\n{body}END MACRO\nput -1, r2\nlod r0, r1\nbrz r1, zero\nhlt\nzero:\nput 9, r1\nsto r1, r0");

        Assert.Equal(("-1\n", "9\n", "1\n"), (program.Run("-1").Output, program.Run("0").Output, program.Run("1").Output));
    }

    private static string Multiplier() => Regex.Replace(
        SharedFolder.SpecLines("001", 47, 56) + SharedFolder.SpecLines("001", 61, 82) + SharedFolder.SpecLines("001", 108, 127),
        @"^(Data @|Code @|Subroutine|Program Body).*|^1 |\$",
        string.Empty,
        RegexOptions.Multiline);
}
