using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Disassembling;

namespace AsmDsl.Tests.AllMachines;

public sealed partial class SavedFileTests
{
    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["UTF-8 with a mark"] = text => Marked(Encoding.UTF8, text),
        ["UTF-16"] = text => Marked(Encoding.Unicode, text.Replace("\n", "\r\n", StringComparison.Ordinal)),
        ["UTF-16, big-endian"] = text => Marked(Encoding.BigEndianUnicode, text),
        ["UTF-16 with no mark"] = Encoding.Unicode.GetBytes,
        ["Windows-1252 in a comment"] = text => Encoding.Latin1.GetBytes(text.Insert(text.IndexOf('\n', StringComparison.Ordinal), " caf\u00E9 \u0093so\u0094")),
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n", StringComparison.Ordinal)),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["tabs"] = text => Encoding.UTF8.GetBytes(Blanks().Replace(text, "\t")),
        ["no-break spaces"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00A0')),
        ["trailing blanks"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", " \t\n", StringComparison.Ordinal)),
        ["no last newline"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["Ctrl-Z"] = text => Encoding.UTF8.GetBytes(text + "\u001A"),
    };

    public static TheoryData<string> Machines => MachineTableTests.Machines;

    [Theory]
    [MemberData(nameof(Machines))]
    public void FilesAsPeopleSaveThemGiveTheSameImage(string id)
    {
        var text = SourceFor(id);
        var clean = Units(Assembler.Assemble(id, text));

        Assert.All(Ways.Keys, way => Assert.Equal(clean, Units(Assembler.Assemble(id, AssemblySource.FromBytes("mon é.asm", Ways[way](text))))));
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void TheCultureMakesNoDifference(string id)
    {
        var (text, usual) = (SourceFor(id), CultureInfo.CurrentCulture);
        var clean = Units(Assembler.Assemble(id, text));
        var odd = (CultureInfo)CultureInfo.GetCultures(CultureTypes.AllCultures).LastOrDefault(culture => culture.Name == "tr-TR", CultureInfo.InvariantCulture).Clone();
        (odd.NumberFormat.NegativeSign, odd.NumberFormat.NumberDecimalSeparator) = ("\u2212", ",");
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal(text, SourceFor(id));
            Assert.Equal(clean, Units(Assembler.Assemble(id, text)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [InlineData("sparc", " mov \u2018a\u2019, %o0", "curly quote")]
    [InlineData("sparc", " .ascii \u201Chi\u201D", "curly quote")]
    [InlineData("sparc", " .ascii \"hi\u201D", "curly quote")]
    [InlineData("sparc", " ld [%fp \u2013 4], %o0", "long dash")]
    [InlineData("wi11", " ADD R0,R0,#\u22121", "long dash")]
    [InlineData("anna", " addi r1 r1 \u20131", "long dash")]
    [InlineData("sicxe", " BYTE C\u2019EOF\u2019", "curly quote")]
    [InlineData("sicxe", "A LDA A\u20131", "long dash")]
    [InlineData("fickell", " CHC \u2018AB\u2019", "curly quote")]
    [InlineData("hram0", " put \u20131, r0", "long dash")]
    [InlineData("ram", " LOAD =\u20131", "long dash")]
    [InlineData("m68000", " MOVE.L D0,\u2013(SP)", "long dash")]
    [InlineData("m68000", " DC.B \u2018hi\u2019,0", "curly quote")]
    public void CharactersPastedFromADocumentAreNamed(string id, string line, string name) =>
        Assert.Contains(name, Assert.Single(Assembler.Assemble(id, line + "\n").Diagnostics, found => found.Severity == AssemblySeverity.Error).Message, StringComparison.Ordinal);

    internal static string SourceFor(string id)
    {
        var encodings = new Encodings(id);
        return Disassembly.Of(encodings.Link(encodings.Set.Executable.Take(40).SelectMany(form => encodings.Of(form, 1)).SelectMany(sample => sample.Units))).Text;
    }

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];

    private static long[] Units(AssemblyResult result) => [.. result.GetImageOrThrow().Segments.SelectMany(segment => segment.GetUnits())];

    [GeneratedRegex(" +")]
    private static partial Regex Blanks();
}
