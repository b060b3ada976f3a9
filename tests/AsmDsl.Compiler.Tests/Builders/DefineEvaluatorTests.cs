using System.Reflection;
using System.Runtime.Loader;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Sparc;
using AsmDsl.Tests.Support;
using CsCheck;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AsmDsl.Compiler.Tests.Builders;

public class DefineEvaluatorTests
{
    private const string Helpers = """
        enum Size { Byte = 1, Word = 4 }
        static class Macros
        {
            public static readonly int[] Primes = [2, 3, 5];
            public static readonly SparcRegister Sum = L0;
            public static readonly int Early = Late, Late = 5, Last = Late + 1;
            public static int Changing = 1;
            public static SparcRegister Scratch => G1;
            public static SparcRegister Spare { get; } = G2;
            public static SparcBuilder Push(this SparcBuilder a, params SparcRegister[] all) { foreach (var r in all) a.Sub(Sp, 8, Sp).St(r, Sp + 96); return a; }
            public static SparcBuilder Spin(this SparcBuilder a, int times = 3) => a.Mov(times, O0).Label(out var loop).Deccc(O0).Bg(loop).Nop();
            public static T Twice<T>(T a, Action<T> body) { body(a); body(a); return a; }
            public static int Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);
            public static void Swap(ref int x, ref int y) => (x, y) = (y, x);
            public static int Total(params ReadOnlySpan<int> all) { var sum = 0; for (var i = 0; i < all.Length; i++) sum += all[i]; return sum; }
            public static int Forever(int n) => Forever(n + 1);
            extension(SparcBuilder a) { public SparcBuilder Leave() => a.Retl().Nop(); }
        }
        """;

    [Theory]
    [InlineData("a.Forward(out var done).Ld(Fp - 4, O0).Be(done, annul: true).Sethi(Hi(done + 4), O1).Label(done).Ba(Here).Add(rd: O1, rs1: O2, source: 'x');")]
    [InlineData("a.Push(O0, O1).Spin().Spin(9).Leave(); Macros.Spin(a).Push();")]
    [InlineData("for (int i = 0, j = 9; i < j; i++, j -= 2) { if (i == 1) continue; for (;;) { a.Word(i, j); break; } }")]
    [InlineData("var n = 27; while (n != 1) { n = n % 2 == 0 ? n >> 1 : 3 * n + 1; a.Half(n); } do a.Byte(n); while (false);")]
    [InlineData("foreach (var p in Macros.Primes) a.Label($\"p{p:D2}_{Size.Word}\" + p + 'c' + Size.Byte).Add(Macros.Sum, p, Macros.Scratch).Clr(Macros.Spare);")]
    [InlineData("foreach (int c in \"héllo\") a.Word(c); foreach (var b in \"é\"u8) a.Byte(b); a.Asciz($\"{1.5,5}|{-2,-4}|{O0}\").Byte(\"abc\"[1], \"abc\".Length);")]
    [InlineData("foreach (var (r, v) in new[] { (O0, 1), (O1, -2) }) a.Mov(v, r); (string Name, long Size) t = (\"x\", 4); a.Label(t.Name).Skip(t.Size);")]
    [InlineData("int[] x = [1, .. Enumerable.Range(5, 3)]; x[0] += x[1]++; a.Word([.. x, \"end\"]).Label(\"end\"); foreach (AsmValue v in x) a.Word(v * 2);")]
    [InlineData("var all = new AsmLabel[3]; for (var i = 0; i < all.Length; i++) a.Forward(out all[i]); a.Word(all); foreach (var each in all) a.Label(each).Nop();")]
    [InlineData("for (var i = 0; i < 6; i++) switch (i) { case 0: case 1: a.Nop(); break; case > 4: return; case var k when k % 2 == 0: continue; default: a.Word(i); break; }")]
    [InlineData("foreach (var s in (Size[])[Size.Byte, Size.Word]) a.Word(s switch { Size.Byte => 10, _ => (int)s }, (s, 1) is (not Size.Byte, 1 or 2) ? 1 : 0);")]
    [InlineData("var count = 0; void Emit(int n) { a.Word(count++); if (n > 0) Emit(n - 1); } Emit(3); Macros.Twice(a, b => b.Word(count += 10)).Word(count);")]
    [InlineData("int x = 1, y = 2; Macros.Swap(ref x, ref y); a.Word(x, y, Macros.Fib(10), Macros.Last, Macros.Total(1, 2, 3), Math.Max(x, 7), (int)(x * 2.6f));")]
    [InlineData("byte b = 250; b += 10; uint u = 1; u -= 2; char c = 'a'; c++; a.Word(b, u >> 4, c, ~u, (long)(BigInteger.Pow(10, 20) % 97), -b >>> 28);")]
    [InlineData("AsmValue v = \"f\"; v += 4; AsmLabel none = null; a.Label(none ?? \"f\").Word(v, none is null && O0 != O1 && Sp == O6 ? 1 : 0).Asciz(a.Machine);")]
    public void BuildTimeGivesWhatRunningTheMethodGives(string body) => AssertAgreesWithDotNet(body);

    [Fact]
    public void AChainOfAThousandCallsIsFollowed() => AssertAgreesWithDotNet("a" + string.Concat(Enumerable.Range(0, 1000).Select(i => $".Inc({i}, O0)")) + ";");

    [Fact]
    public void IntegerArithmeticIsCSharps()
    {
        var type = AnyOf("sbyte", "byte", "short", "ushort", "char", "int", "uint", "long", "ulong");
        var number = Gen.OneOf(Gen.Long, Gen.Long[-70, 70]);
        var step = Gen.Select(type, number, number, AnyOf("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"), (t, x, y, op) =>
            $"{{ long p = {x}, q = {y | 1}; var x = ({t})p; var y = ({(op[0] is '<' or '>' ? "int" : t)})q; "
            + $"a.Xword((long)(x {op} y), (long)~x, x < ({t})y ? 1 : 0); x {op}= y; a.Xword((long)x--, (long)x); }}");

        step.Array[150].Check(1, steps => AssertAgreesWithDotNet(string.Join('\n', steps)));
    }

    [Theory]
    [InlineData("a.Word(DateTime.Now.Day);", "ASM4101", "DateTime.Now", "AssembleOnFirstUse")]
    [InlineData("a.Word(Macros.Changing);", "ASM4101", "Macros.Changing", "'Macros.Changing'")]
    [InlineData("a.Word(Macros.Early);", "ASM4101", "Late", "'Late'")]
    [InlineData("System.IO.File.Delete(\"x\");", "ASM4101", "System.IO.File.Delete(\"x\")", "AssembleOnFirstUse")]
    [InlineData("a.Nop().Nop().Build();", "ASM4101", "Build", "cannot be evaluated")]
    [InlineData("try { a.Nop(); } finally { }", "ASM4101", "try { a.Nop(); } finally { }", "AssembleOnFirstUse")]
    [InlineData("foreach (var x in (SortedSet<int>)[1, 1]) a.Word(x);", "ASM4101", "[1, 1]", "AssembleOnFirstUse")]
    [InlineData("a.Nop().Word(missing);", "ASM4101", "missing", "does not exist")]
    [InlineData("a.Nop().Addd(O0).Nop();", "ASM4101", "Addd", "Addd")]
    [InlineData("a.Nop().Add(O0, 1).Nop();", "ASM4101", "Add", "rd")]
    [InlineData("while (true) { }", "ASM4102", "while (true) { }", "steps")]
    [InlineData("a.Word(Macros.Forever(0));", "ASM4102", "Forever(n + 1)", "100 deep")]
    [InlineData("var zero = 0; a.Word(1 / zero);", "ASM4102", "1 / zero", "divide by zero")]
    [InlineData("a.Word(Macros.Primes[3]);", "ASM4102", "Macros.Primes[3]", "3 items")]
    [InlineData("a.Ba(null);", "ASM4102", "a.Ba(null)", "null")]
    [InlineData("throw new Exception(\"too wide\");", "ASM4102", "throw new Exception(\"too wide\");", "too wide")]
    [InlineData("for (var i = 4090; i < 4100; i++) a.Add(O0, i, O0);", "ASM1001", "i", "4096")]
    [InlineData("a.Spin(5000);", "ASM1001", "times", "called from User.cs(1)")]
    [InlineData("a.Byte(1, 2, 300);", "ASM1001", "300", "255")]
    [InlineData("a.Byte(1, 2, 3, 4, 5, 6, 7, 8, 9, 300);", "ASM1001", "300", "255")]
    [InlineData("int[] all = [1, 300]; a.Byte(all);", "ASM1001", "all", "255")]
    [InlineData("a.Byte(AsmValue.Text(\"OK\"), 300);", "ASM1001", "300", "255")]
    [InlineData("a.Byte(\"OK\", 0);", "ASM0003", "\"OK\"", "AsmValue.Text")]
    [InlineData("a.Byte([1, 300, 2]);", "ASM1001", "300", "255")]
    [InlineData("a.Label(\"x\").Nop().Label(\"x\" + \"\");", "ASM0004", "\"x\" + \"\"", "already")]
    [InlineData("a.Ba(annul: true, target: \"nowhere\").Nop();", "ASM0003", "\"nowhere\"", "nowhere")]
    public void OneErrorNamesTheExpression(string body, string id, string token, string words)
    {
        var diagnostics = new DiagnosticBag();
        Evaluate(Compile(body), diagnostics);

        var found = Assert.Single(diagnostics.Sorted());
        var location = CSharpSite.LocationOf(found.Span)!;
        Assert.Equal((id, token), (found.Id, location.SourceTree!.GetText().ToString(location.SourceSpan)));
        Assert.Contains(words, found.Message);
    }

    private static Gen<string> AnyOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static CSharpCompilation Compile(string body) =>
        BuilderProject.Compile($"public static class Program {{ public static void Define(SparcBuilder a) {{ {body} }} }}\n{Helpers}");

    private static Linking.LinkedProgram? Evaluate(Compilation compilation, DiagnosticBag diagnostics) =>
        DefineEvaluator.Evaluate((IMethodSymbol)compilation.GetSymbolsWithName("Define").Single(), compilation, null, diagnostics, CancellationToken.None);

    private static void AssertAgreesWithDotNet(string body)
    {
        var (compilation, diagnostics, builder) = (Compile(body), new DiagnosticBag(), new SparcBuilder());
        using var stream = new MemoryStream();
        Assert.Empty(compilation.Emit(stream).Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error));
        stream.Position = 0;
        new AssemblyLoadContext(null).LoadFromStream(stream)
            .GetType("Program")!.GetMethod("Define")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [builder], null);

        var program = Evaluate(compilation, diagnostics);
        Assert.Empty(diagnostics.Sorted());
        var (expected, actual) = (builder.Build(), new ProgramImage(program!.Image));
        Assert.NotEmpty(expected.Segments);
        Assert.Equal(expected.Segments.Select(segment => segment.GetUnits()), actual.Segments.Select(segment => segment.GetUnits()));
        Assert.Equal(expected.Symbols, actual.Symbols);
    }
}
