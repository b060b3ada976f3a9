using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Generator.Emitting;
using AsmDsl.Linking;
using AsmDsl.Tests.Support;
using CsCheck;
using Microsoft.CodeAnalysis.CSharp;
using static AsmDsl.Compiler.Tests.Support.Snippets;

namespace AsmDsl.Compiler.Tests.Generating;

/// <summary>Whatever a file is called and whatever it says, the result is clean C# or a diagnostic of our own.</summary>
public class NamingTests
{
    private static readonly string[] Keywords = [.. SyntaxFacts.GetKeywordKinds().Select(SyntaxFacts.GetText).Distinct()];

    private static readonly string[] Inherited =
        [.. typeof(Sparc.SparcSimulator).GetMembers().Select(member => member.Name).Where(name => name[0] != '.').Append("Finalize").Append("MemberwiseClone").Distinct()];

    private static readonly string[] Awkward = ["Labels", "labels", "a", "A", "a_", "_a", "A_2", "_", "__", "call", "call_", "aAddress", "value", "System", "AsmDsl", "AProgram", "AProgramImage", "é", "ß", "İ", "ı", "名前"];

    private static readonly Gen<string> Name = Gen.OneOf(Gen.OneOf(Keywords), Gen.OneOf(Inherited), Gen.OneOf(Awkward), Gen.OneOf(Awkward));

    private static readonly Gen<string> Junk = Gen.OneOf(
            "*/", "/*", "\"", "\"\"\"", "'", "\\", "<", "</summary>", "&", "]]>", "{", "#if", "\u2028", "\u0085", "\uFFFE", "\uD83D", "😀", "\u200D", "\t", "\u0001", " ", ".", "x", "1", "$")
        .Array[0, 6].Select(string.Concat);

    [Fact]
    public void AnyNamesAndCommentsGiveCleanCSharp()
    {
        var member = Gen.Select(Name, Name, Name, Name, Junk, Gen.Int[0, 2], (label, name, first, second, comment, kind) => (Label: label, Text: kind switch
        {
            0 => $"! {comment}\n! @routine int {name}(Span<int> {first}, string {second})\n{label}: retl\n nop\n",
            1 => $"! {comment} z\n! z {comment}\n! @data int\n{label}: .word 0\n",
            _ => $"! @data int[1] {name}\n.{label}$: .word 0\n",
        }));
        var file = Gen.Select(Junk, Name.Null(0.5), member.Array[0, 8], (path, name, members) =>
            (Path: path + ".asm", Text: SparcHeader + (name is null ? string.Empty : $"! @class {name}\n") + string.Concat(members.DistinctBy(one => one.Label).Select(one => one.Text))));

        Gen.Select(Gen.OneOf(Junk, Name), file.Array[8]).Check(
            25, project => AssertOnlyOurDiagnostics(project.Item2.Aggregate(new TestProject(project.Item1), (sum, next) => sum.File(next.Path, next.Text))));
    }

    [Fact]
    public void EveryKeywordAndInheritedNameCanBeUsedEverywhere()
    {
        var names = Keywords.Concat(Inherited).Where(name => name != "in").ToList();
        var project = new TestProject()
            .File("routines.asm", SparcHeader + string.Concat(names.Select(name => $"! @routine void {name}()\n! @routine int {name}(Span<int> {name})\n{name}: retl\n nop\n")))
            .File("data.asm", SparcHeader + string.Concat(names.Where(name => !name.Contains("et_")).Select(name => $"! @data int {name}\n{name}: .word 0\n")));
        foreach (var name in Keywords)
        {
            project.File($"{name}.s", $"! @class Types.{name}\n{Adder("1")}");
        }

        Assert.Empty(project.Build().Select(found => found.ToString()));
    }

    [Fact]
    public void DamagedAnnotationsGiveOnlyOurDiagnostics()
    {
        var piece = Gen.OneOf("int", "void", "Span", "string", "<", ">", "(", ")", "[", "]", ",", "in", "%o1", "f", "F", "3", "@data", "@routine", ";", "double");
        var annotation = Gen.Select(Gen.OneOf("@routine int F (", "@routine", "@data", "@data int"), piece.Array[0, 7], (start, rest) => $"! {start} {string.Join(' ', rest)}\n");

        annotation.Array[100].Check(
            10, lines => AssertOnlyOurDiagnostics(new TestProject().File("a.asm", SparcHeader + string.Concat(lines.Select((line, i) => $"{line}l{i}: retl\n nop\n")))));
    }

    [Theory]
    [InlineData("max_len MAX_WIDTH .maxDepth 2go", "MaxLen MaxWidth MaxDepth _2go")]
    [InlineData("loop Loop LOOP .loop", "loop Loop LOOP Loop_2")]
    [InlineData("Labels labels", "Labels_2 labels")]
    public void LabelsGetDistinctNames(string labels, string names) =>
        Assert.Equal(names.Split(' '), CSharpNames.NameLabels([.. labels.Split(' ').Select(label => new ImageSymbol(label, 0, null, false))]).Select(named => named.Name));

    [Fact]
    public void ConstantsKeepTheirValuesAndLongLabelsAreCut()
    {
        var project = new TestProject().File("a.asm", $"{SparcHeader}low = -1\nhigh = 0xFFFFFFFF\nwide = 1 << 40\n{new string('名', 2000)}: retl\n nop\n");

        Assert.Equal((-1, uint.MaxValue, 1L << 40), project.Evaluate("(AProgram.Labels.Low, AProgram.Labels.High, AProgram.Labels.Wide)"));
    }

    [Fact]
    public void ClassesMayDifferOnlyInCase() =>
        Assert.Equal(3, new TestProject().File("a.asm", "! @class Ab\n" + Adder("1")).File("b.asm", "! @class AB\n" + Adder("2")).Evaluate("new Ab().Add(new AB().Add(0))"));

    private static void AssertOnlyOurDiagnostics(TestProject project)
    {
        var foreign = project.Build().Where(found => !found.Id.StartsWith("ASM", StringComparison.Ordinal));
        Assert.Empty(foreign.Select(found => $"{found} in {found.Location.SourceTree?.GetText().Lines[found.Location.GetLineSpan().StartLinePosition.Line]}"));
    }
}
