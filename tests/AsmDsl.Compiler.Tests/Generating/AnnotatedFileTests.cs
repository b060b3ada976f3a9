using System.Numerics;
using System.Text;
using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Machines;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using static AsmDsl.Compiler.Tests.Support.Snippets;

namespace AsmDsl.Compiler.Tests.Generating;

public class AnnotatedFileTests
{
    public static TheoryData<string> MachineIds => [.. MachineCatalogue.Ids];

    [Fact]
    public void EveryTypeTravelsThereAndBack()
    {
        string[] types = ["int", "uint", "short", "ushort", "sbyte", "byte", "long", "ulong", "bool", "char", "BigInteger", "string"];
        var project = new TestProject().File("echo.asm", SparcHeader + string.Concat(types.Select(type => $"! @routine {type} Echo({type} value)\n")) + "echo: retl\n nop\n");

        var results = project.Run("""
            var p = new EchoProgram();
            return new object[] { p.Echo(-5), p.Echo(uint.MaxValue), p.Echo((short)-300), p.Echo((ushort)65535), p.Echo((sbyte)-128), p.Echo((byte)200),
                p.Echo(long.MinValue + 1), p.Echo(ulong.MaxValue), p.Echo(true), p.Echo('q'), p.Echo(new BigInteger(-7)), p.Echo("naïve") };
            """);

        object[] expected = [-5, uint.MaxValue, (short)-300, (ushort)65535, (sbyte)-128, (byte)200, long.MinValue + 1, ulong.MaxValue, true, 'q', new BigInteger(-7), "naïve"];
        Assert.Equal(expected, (object[])results!);
    }

    [Fact]
    public void OnlyWritableSpansAreCopiedBack()
    {
        var project = new TestProject().File("swap.asm", SparcHeader + """
            ! @routine void Swap(Span<short> call, ReadOnlySpan<short> callAddress)
            swap: ldsh [%o0], %o2
                  ldsh [%o1], %o3
                  sth %o3, [%o0]
                  retl
                   sth %o2, [%o1]
            """);

        Assert.Equal("-2 -2", project.Run("""short[] a = [1], b = [-2]; new SwapProgram().Swap(a, b); return $"{a[0]} {b[0]}";"""));
    }

    [Fact]
    public void DataIsTyped()
    {
        var project = new TestProject().File("store.asm", SparcHeader + """
                    .data
            SIZE = 3
            ! @data double
            ratio:  .word 0x3FF80000, 0
            ! @data float Half
            h:      .word 0x3F000000
            primes: .half 2, 3, 5       ! @data short[SIZE]
            /* @data string */
            output: .asciz "hi"
            """);

        var result = project.Run("""
            var p = new StoreProgram();
            p.Primes[1] = -1;
            p.Half *= 8;
            return FormattableString.Invariant($"{p.Ratio} {p.Half} {string.Join(',', p.Primes)} {p.Output} {StoreProgram.Labels.Size}");
            """);

        Assert.Equal("1.5 4 2,-1,5 hi 3", result);
    }

    [Theory]
    [MemberData(nameof(MachineIds))]
    public void EveryMachineGivesAClassInEachOfItsCommentStyles(string id)
    {
        var dialect = MachineCatalogue.Find(id)!.Dialect;
        foreach (var marker in dialect.LineComments.Concat(dialect.WholeLineComments.Select(c => c.ToString())))
        {
            var project = new TestProject().File("a.asm", $"{marker} @machine {id}\n{marker} @class Named\n{marker} @routine int\n");

            var output = project.Generate();

            Assert.Equal($"{MachineCatalogue.Find(id)!.Family}Simulator", output.GetTypeByMetadataName("App.Named")?.BaseType?.Name);
            Assert.Contains(project.LastRun.Diagnostics, found => found.Id == "ASM4001" && found.Location.GetLineSpan().StartLinePosition.Line == 2);
        }
    }

    [Theory]
    [InlineData("my_file.asm", "App", "", "App.MyFileProgram")]
    [InlineData("labs/2nd try-é.s", "my-app.2", "", "my_app._2._2ndTryÉProgram")]
    [InlineData("LAB3.ASM", "", "", "Lab3Program")]
    [InlineData("a.asm", "App", "! @class Adder", "App.Adder")]
    [InlineData("a.asm", "App", "/*\n * @CLASS Other.class.record\n */", "Other.class.record")]
    public void ClassesAreNamedAfterTheirFile(string file, string rootNamespace, string annotation, string name)
    {
        var project = new TestProject(rootNamespace).File(file, $"{annotation}\n{Adder("1")}");

        Assert.Empty(project.Findings());
        Assert.NotNull(project.Generate().GetTypeByMetadataName(name));
    }

    [Fact]
    public void MetadataStandsInForMissingAnnotations()
    {
        var project = new TestProject()
            .File("a.s", Adder("1").Replace(SparcHeader, string.Empty)).Metadata("a.s", "Machine", "sparc-isem").Metadata("a.s", "Class", "Renamed")
            .File("b.s", Adder("2")).Metadata("b.s", "Machine", "wi11").Metadata("b.s", "Class", string.Empty);

        Assert.Equal("sparc-isem sparc", project.Evaluate("new Renamed().Image.Machine + ' ' + new BProgram().Image.Machine"));
    }

    [Fact]
    public void FilesOfOneClassAreLinkedAndKeepTheirOwnLabels()
    {
        var project = new TestProject()
            .File("main.asm", SparcHeader + "! @routine int First()\nf: ba seven\n nop\n")
            .File("lib/seven.asm", "! @class MainProgram\n.global seven\nseven: retl\n mov 7, %o0\n! @routine int Second()\nf: retl\n mov 2, %o0\n");

        Assert.Equal(72, project.Evaluate("new MainProgram().First() * 10 + new MainProgram().Second()"));
    }

    [Fact]
    public void TheProjectsFolderMayHaveAHashInItsName()
    {
        var project = new TestProject()
            .Property("ProjectDir", "/app/C")
            .Property("AsmDslProjectDirBase64", Convert.ToBase64String("/app/C#"u8))
            .File("C#/src/a.asm", Adder("STEP") + ".include \"step.inc\"\n")
            .File("C#/step.inc", "STEP = 2\n");

        Assert.Equal(3, project.Evaluate("new AProgram().Add(1)"));
    }

    [Fact]
    public void MetadataMayComeFromTwoItems()
    {
        var project = new TestProject()
            .File("a.s", Adder("1").Replace(SparcHeader, string.Empty))
            .Metadata("a.s", "Machine", string.Empty)
            .Metadata("a.s", "Machine", "sparc", "AsmDslMachine")
            .Metadata("a.s", "Class", "Renamed", "AsmDslClass");

        Assert.Equal(2, project.Evaluate("new Renamed().Add(1)"));
    }

    [Fact]
    public void IncludesAreFoundAmongTheAdditionalFiles()
    {
        var project = new TestProject()
            .File("src/a.asm", Adder("STEP") + ".include \"..\\\\inc/Defs.inc\"\n")
            .File("inc/defs.inc", ".include \"more.asm\"\n")
            .File("inc/more.asm", "STEP = 40\n! @routine int Three()\nthree: retl\n mov 3, %o0\n");

        Assert.Equal(43, project.Evaluate("new AProgram().Add(new AProgram().Three())"));
    }

    [Theory]
    [InlineData("this is not assembly\n")]
    [InlineData("! write to me@machine sparc, or see the @machine line\n! @machines\n.ascii \"! @machine sparc\"\n")]
    public void FilesThatNothingBindsAreLeftAlone(string text)
    {
        var project = new TestProject().File("loose.asm", text).File(new MemoryFile("/app/logo.png", () => throw new InvalidDataException("binary")));

        Assert.Empty(project.Findings());
        Assert.Empty(project.LastRun.GeneratedSources);
    }

    [Fact]
    public void CommentsBecomeDocumentation()
    {
        var output = new TestProject().File("a.asm", """
            ! Odds & ends.
            ! @machine sparc
            !! Compares a <b>.
            ! ------------
            ! @routine void F()
            ! Twice */ over.
                    .global f       ! not this
            FRAME = 96
            f:      retl            ! nor this
                     nop
            """).Generate();

        var type = output.GetTypeByMetadataName("App.AProgram")!;
        Assert.Equal("Odds & ends.", Prose(type));
        Assert.Equal("Compares a <b>. Twice */ over.", Prose(type.GetMembers("F")[0]));

        static string Prose(ISymbol symbol) =>
            string.Join(' ', System.Xml.Linq.XElement.Parse(symbol.GetDocumentationCommentXml()!).Value.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\n")]
    [InlineData("utf-16", false, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("latin1", false, "\r")]
    public void FilesMayBeSavedAnyWay(string name, bool hasMark, string newLine)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = (Adder("4096") + (hasMark || name == "latin1" ? "! café\u00A0\u0085 au lait" : string.Empty) + "\u001A").Replace("\n", newLine);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

        // As the compiler reads it: by its mark, else as UTF-8, else in a legacy code page.
        var project = new TestProject().File(new MemoryFile("/app/a.asm", () => SourceText.From(bytes, bytes.Length, name == "latin1" ? encoding : Encoding.UTF8)));

        Assert.Equal(["ASM1001 a.asm:4:11"], project.Findings());
    }

    [Fact]
    public void FaultsNameTheFileAsThePathMapSays()
    {
        var project = new TestProject().MapPaths("/app/", "/_/").File("a.asm", SparcHeader + "! @routine int Odd()\nodd: retl\n ld [%sp + 1], %o0\n");

        var fault = Assert.Throws<MachineFaultException>(() => project.Evaluate("new AProgram().Odd()"));

        Assert.Equal(("/_/a.asm", 4), (fault.Location.Path, fault.Location.Line));
    }

    [Fact]
    public void InstancesShareOneImage() =>
        Assert.Equal(true, new TestProject().File("a.asm", Adder("1")).Evaluate("ReferenceEquals(new AProgram().Image, new AProgram(new RunOptions()).Image)"));
}
