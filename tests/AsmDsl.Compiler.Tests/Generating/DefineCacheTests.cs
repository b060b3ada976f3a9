using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Defines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Compiler.Tests.Generating;

/// <summary>A <c>Define</c> is evaluated again after the edits that can change it, and not after others.</summary>
public class DefineCacheTests
{
    // The cache goes by class name, and no other test has a class of this name.
    private readonly Dictionary<string, string> files = new()
    {
        ["Cached.cs"] = """
            using AsmDsl.Sparc;
            namespace App;
            class Above { int F() => 101; }
            [AsmProgram]
            partial class Cached
            {
                int Neighbour() => 102;
                static void Define(SparcBuilder a) => a.Data().Label("x").Word(Sizes.Page, Tables.Primes[0], Local(), Math.Abs(-5), (int)Mode.Second).Pad(6);
                int Test() => 103;
            }
            """,
        ["Part.cs"] = "namespace App; partial class Cached { static int Local() => Alias.Value; }",
        ["Usings.cs"] = "global using Alias = App.Third;",
        ["Sizes.cs"] = "namespace App; static class Sizes { public const int Page = Units.One * 1; static int Unrelated() => 104; }",
        ["Units.cs"] = "namespace App; static class Units { public const int One = 1; } enum Mode { First, Second }",
        ["Tables.cs"] = "namespace App; static class Tables { public static readonly int[] Primes = [2]; }",
        ["Values.cs"] = "namespace App; static class Third { public const int Value = 3; } static class Fourth { public const int Value = 4; }",
        ["Macros.cs"] = """
            #define NARROW
            namespace App;
            static class Macros
            {
                public static void Pad(this AsmDsl.Sparc.SparcBuilder a, long n) => a.Word(n
            #if !NARROW
                    * 10
            #endif
                );
            }
            """,
        ["Other.cs"] = "namespace App;\nclass Other { int F() => new Cached().GetHashCode() + 105; }\n// more",
    };

    private readonly TestProject project = new();

    public DefineCacheTests()
    {
        foreach (var (name, text) in files)
        {
            project.CSharp(text, name);
        }
    }

    [Theory]
    [InlineData("Cached.cs", "101", "1010")]
    [InlineData("Cached.cs", "102", "1020")]
    [InlineData("Cached.cs", "103", "103 +\n 1")]
    [InlineData("Sizes.cs", "104", "1040")]
    [InlineData("Other.cs", "105;", "105; int G() => 1;")]
    [InlineData("Other.cs", "// more", "class Another { }")]
    public void OtherEditsEvaluateNothing(string file, string before, string after)
    {
        var first = Evaluated(project.Generate());

        Edit(file, before, after);

        Assert.Same(first, Evaluated(project.Generate()));
    }

    [Theory]
    [InlineData("Cached.cs", "Pad(6)", "Pad(7)", "1 2 3 5 1 7")]
    [InlineData("Units.cs", "One = 1", "One = 9", "9 2 3 5 1 6")]
    [InlineData("Units.cs", "First,", "First = 7,", "1 2 3 5 8 6")]
    [InlineData("Tables.cs", "[2]", "[11]", "1 11 3 5 1 6")]
    [InlineData("Part.cs", "Alias.Value", "30", "1 2 30 5 1 6")]
    [InlineData("Usings.cs", "Third", "Fourth", "1 2 4 5 1 6")]
    [InlineData("Macros.cs", "Word(n", "Word(-n", "1 2 3 5 1 -6")]
    [InlineData("Macros.cs", "#define NARROW", "", "1 2 3 5 1 60")]
    [InlineData("Other.cs", "// more", "static class Math { public static int Abs(int n) => 50; }", "1 2 3 50 1 6")]
    [InlineData("Other.cs", "// more", "static class Better { public static void Pad(this AsmDsl.Sparc.SparcBuilder a, int n) => a.Word(0); }", "1 2 3 5 1 0")]
    public void EditsToWhatItUsesChangeTheImage(string file, string before, string after, string words)
    {
        const string Words = """string.Join(' ', new Cached().Memory.View<int>("x", 6))""";
        Assert.Equal("1 2 3 5 1 6", project.Evaluate(Words));

        Edit(file, before, after);

        Assert.Equal(words, project.Evaluate(Words));
    }

    [Fact]
    public void AStaticConstructorInAnotherPartIsNoticed()
    {
        Edit("Tables.cs", "static class", "static partial class");
        var first = Evaluated(project.Generate());

        Edit("Other.cs", "// more", "static partial class Tables { static Tables() => Primes = [13]; }");

        Assert.NotSame(first, Evaluated(project.Generate()));
    }

    [Fact]
    public void FindingsStayOnTheirTokensWhenTextAboveChanges()
    {
        Edit("Cached.cs", "a.Data()", "a.Mov(5000, SparcRegister.O0).Retl().Nop().Data()");
        Assert.Equal(["ASM1001 Cached.cs:8:49"], project.LiveFindings());

        Edit("Cached.cs", "101", "1 + 1 + 1");
        Assert.Equal(["ASM1001 Cached.cs:8:49"], project.LiveFindings());

        Edit("Cached.cs", "102", "\n102");
        Assert.Equal(["ASM1001 Cached.cs:9:49"], project.Findings());
    }

    [Fact]
    public void TheAnalyzerAgreesThatGeneratedMembersCannotBeUsed()
    {
        project.File("a.asm", Snippets.Adder("1"));
        Edit("Cached.cs", "Sizes.Page", "AProgram.Labels.Add");

        Assert.Equal("ASM4101", Assert.Single(project.Build()).Id);
    }

    private static DefinedProgram Evaluated(Compilation compilation)
    {
        var type = compilation.GetTypeByMetadataName("App.Cached")!;
        var define = DefinedClass.Of(type, ClassReader.Read(type, default)!)!.Define!;
        return DefinedProgram.Of(define, compilation, default);
    }

    private void Edit(string file, string before, string after)
    {
        Assert.Contains(before, files[file]);
        files[file] = files[file].Replace(before, after);
        project.CSharp(files[file], file);
    }
}
