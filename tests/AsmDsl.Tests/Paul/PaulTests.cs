using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Paul;

public class PaulTests
{
    [Theory]
    [InlineData("digit(1) digit(2) ent digit(3) sub", "", "9.000000\n")]
    [InlineData("1 2 ent 3 div pse 5", "", "4.000000\n")]
    [InlineData("sto(19) rcl(19) mul", "-1.5", "2.250000\n")]
    [InlineData("sto 0 mul", "-4", "0.000000\n")]
    [InlineData("1 ifeq 7 ifeq sto(1) ifeq pse ifeq rtn ifeq gto(0) ifeq rcl(1) 2", "", "2.000000\n")]
    [InlineData("0 ifeq 7", "", "7.000000\n")]
    [InlineData("9 rtn label(A) 8", "", "8.000000\n")]
    [InlineData("9 label(B) 8 end(B) rtn label(A) 7", "", "8.000000\n")]
    [InlineData("ent", "", "")]
    [InlineData("2 0 0 0 sto label(A2) rcl 1 sub sto ifeq rtn gto(A2)", "", "0.000000\n")]
    public void TheCalculator(string source, string input, string output) =>
        Assert.Equal(output, Running.Run("paul-calculator", source, input).Output);

    [Theory]
    [InlineData("paul-stack", "push(a) push(b) div pop(a) word(a, -7) word(b, 2)", "a = -3\nb = 2\n")]
    [InlineData("paul-stack", "push(a) bl(done) print(a) label(done) word(a, -1)", "a = -1\n")]
    [InlineData("paul-accumulator", "a: -2147483648 b: -1\nload(a) div(b) store(b) halt print(a)", "a = -2147483648\nb = -2147483648\n")]
    [InlineData("paul-accumulator", "load(p) store(eval(go + 1)) go: print(p) p: eval(q) q: 42", "42\np = 7\nq = 42\n")]
    [InlineData("paul-load-store", "bl(0) load(a, 1) bl(0) add(r1, 1, r0) store(0, a) a: -4", "a = -8\n")]
    [InlineData("paul-load-store", "define(`n', `r2') load(A, n) store(n, a)\nword(A, 5) word(a, 0)", "A = 5\na = 5\n")]
    public void TheOthersEndByPrintingTheirVariables(string machine, string source, string output)
    {
        Assert.Empty(Assembled.From(machine, source).Findings);
        Assert.Equal(output, Running.Run(machine, source).Output);
        Assert.Equal(output, Running.Run(machine, source, options: new RunOptions { Checked = true }).Output);
    }

    [Theory]
    [InlineData("paul-calculator", "1 ent 0\ndiv", FaultKind.DivideByZero)]
    [InlineData("paul-calculator", "1\nadd", FaultKind.InvalidAddress)]
    [InlineData("paul-calculator", "\nsto", FaultKind.EndOfInput)]
    [InlineData("paul-calculator", "1\n44 20", FaultKind.IllegalInstruction)]
    [InlineData("paul-stack", "word(a, 0)\nlabel(more) push(a) ba(more)", FaultKind.StackOverflow)]
    [InlineData("paul-stack", "\npush(1024)", FaultKind.InvalidAddress)]
    [InlineData("paul-stack", "word(a, 0)\npop(a)", FaultKind.InvalidAddress)]
    [InlineData("paul-accumulator", "word(a, 0)\ndiv(a)", FaultKind.DivideByZero)]
    [InlineData("paul-accumulator", "load(a) store(5)\nload(a) word(a, 1024)", FaultKind.InvalidAddress)]
    [InlineData("paul-accumulator", "load(a) store(5)\nstore(a) word(a, -1)", FaultKind.InvalidAddress)]
    [InlineData("paul-accumulator", "load(a) store(5)\nba(a) word(a, 1024)", FaultKind.InvalidAddress)]
    [InlineData("paul-load-store", "add(0, 0, 0)\n99 halt", FaultKind.IllegalInstruction)]
    [InlineData("paul-load-store", "add(0, 0, 0)\n40 1 2 8 halt", FaultKind.IllegalInstruction)]
    public void Faults(string machine, string source, FaultKind kind)
    {
        var fault = Running.Fault(machine, source);
        Assert.Equal((kind, 2), (fault.Kind, fault.Location.Line));
    }

    [Theory]
    [InlineData("paul-calculator", "digit(10)", "ASM1001 1:7")]
    [InlineData("paul-calculator", "sto(20)", "ASM1001 1:5")]
    [InlineData("paul-stack", "push x", "ASM0001 1:6")]
    [InlineData("paul-stack", "add(1)", "ASM0001 1:4")]
    [InlineData("paul-stack", "add psuh(0)", "ASM0002 1:5")]
    [InlineData("paul-stack", "push(X) x: 1", "ASM0003 1:6")]
    [InlineData("paul-stack", "add comment(`open)\nadd", "ASM0001 1:5")]
    [InlineData("paul-load-store", "add(r1, r2)", "ASM0001 1:11")]
    [InlineData("paul-load-store", "load(0, 8)", "ASM1001 1:9")]
    public void OneMistakeGivesOneDiagnostic(string machine, string source, string finding) =>
        Assert.Equal([finding], Assembled.From(machine, source).Findings);

    [Theory]
    [InlineData("comment(`add (a :) `b' sub') mul")]
    [InlineData("comment('add :) sub') mul")]
    [InlineData("comment(add (and\n sub) div) mul comment(it's so)")]
    [InlineData("comment('no closing quote)\nmul comment('x')")]
    [InlineData("comment() mul # add\n! sub\ndnl div")]
    public void ACommentIsDroppedUpToItsMatchingBracket(string source) =>
        Assert.Equal("00000014", Assembled.From("paul-stack", source).Hex());

    [Fact]
    public void AProgramMustFitMemory() =>
        Assert.Equal(["ASM0008 1025:1"], Assembled.From("paul-stack", string.Concat(Enumerable.Repeat("add\n", 1025))).Findings);

    [Fact]
    public void DamageIsSurvived() => Damage.AssertIsSurvived(
        "paul-load-store", "a.m",
        "define(n, r1) comment(`a (b)')\nstart: load(x, n) sub(n, 2, n) bge(start)\nend(start) word(x, eval(1 - 2)) y: 3");
}
