using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using AsmDsl.Compiler.Tests.Support;

namespace AsmDsl.Compiler.Tests.Generating;

/// <summary>Compares generated classes with those in the Snapshots folder. To accept a change, run with UPDATE_SNAPSHOTS=1.</summary>
public class SnapshotTests
{
    private const string Members = """
        {
            [Routine] public partial int AddOne(int n);
            [AsmData] public partial int Count { get; set; }

            static void Define(AsmDsl.Sparc.SparcBuilder a) => a
                .Label("add_one").Retl().Inc(AsmDsl.Sparc.SparcRegister.O0)
                .Data().Label("count").Word(0);
        }
        """;

    [Fact]
    public void AnnotatedFile() => Verify(new TestProject().File("text_tools.asm", """
        ! Small routines for text & tables.
        ! @machine sparc

        WIDTH = 4

        ! Clears the first value.
        ! @routine void Clear(Span<int> values)
        clear:  retl
                 clr    [%o0]

        ! @routine byte First(string text) in %o1
        first:  retl
                 ldub   [%o0], %o1

                .data
        ! How often each kind was seen.
        ! @data int[WIDTH]
        tally:  .skip   16
        ! @data string
        title:  .asciz  "tools"

        """));

    [Fact]
    public void DefineAtBuildTime() => Verify(new TestProject().CSharp($"namespace App;\n[AsmProgram] partial class Counter\n{Members}"));

    [Fact]
    public void DefineOnFirstUse() =>
        Verify(new TestProject().CSharp($"namespace App;\n[AsmProgram(AssembleOnFirstUse = true)] partial class Counter\n{Members}"));

    private static void Verify(TestProject project, [CallerMemberName] string name = "", [CallerFilePath] string testFile = "")
    {
        Assert.Empty(project.Findings());
        var generated = Assert.Single(project.LastRun.GeneratedSources).SourceText.ToString();

        // StoredImageTests covers the image's format.
        var readable = Regex.Replace(generated, @"(^ +[A-Za-z0-9+/=]+\n)+(?= +""{3}u8)", "        (the image, in Base64)\n", RegexOptions.Multiline);
        var path = Path.Combine(Path.GetDirectoryName(testFile)!, "Snapshots", $"{name}.cs.txt");
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, readable);
        }

        Assert.Equal(File.ReadAllText(path).ReplaceLineEndings("\n"), readable);
    }
}
