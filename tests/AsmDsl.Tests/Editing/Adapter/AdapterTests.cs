using System.Text;
using System.Text.Json.Nodes;
using AsmDsl.Devices;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Editing.Adapter;

public sealed class AdapterTests : IDisposable
{
    private const string Squares = """
        # @machine mips
                .data
        total:  .word 0
        table:  .word 5, 6, 7
        hello:  .asciiz "sum: "
                .text
        main:   li    $s0, 1
        loop:   move  $a0, $s0
                jal   square
                lw    $t0, total
                add   $t0, $t0, $v0
                sw    $t0, total
                addi  $s0, $s0, 1
                ble   $s0, 4, loop
                lw    $a0, total
                li    $v0, 1
                syscall
                li    $v0, 10
                syscall
        square: mul   $v0, $a0, $a0
                jr    $ra
        """;

    private const string Doubler = """
        # @machine mips
        main:   li    $v0, 5
                syscall
                add   $a0, $v0, $v0
                li    $v0, 1
                syscall
                b     main
        """;

    private const string Routines = """
        # @machine mips
        # @routine int First(Span<byte> values, string text)
        first:  lbu   $v0, 0($a0)
                sb    $zero, 0($a0)
                lbu   $t0, 0($a1)
                add   $v0, $v0, $t0
                jr    $ra
        spoil:  move  $s0, $a0
                jr    $ra
        wipe:   sh    $zero, 0($a0)
                lw    $v0, 0($a2)
                jr    $ra
        """;

    private readonly TestDebugClient client = new();

    public void Dispose() => client.Dispose();

    [Fact]
    public void StepsGoByLineOverIntoAndOutOfCalls()
    {
        client.Launch(Squares);
        client.Break(7);
        Assert.Equal("breakpoint", client.Move("configurationDone"));

        string[] moves = ["next", "next", "stepIn", "stepOut", "next", "stepBack", "stepBack", "stepBack", "stepBack", "next"];
        var lines = moves.Select(move => client.Move(move) == "step" ? client.Line : 0);
        Assert.Equal([8, 9, 20, 10, 11, 10, 21, 20, 9, 10], lines);
    }

    [Fact]
    public void AConditionHoldsBothWaysAndTheStackShowsTheCall()
    {
        client.Launch(Squares);
        client.Break(20, "$a0 % 2 == 0 && [total] > 0");
        Assert.Equal("breakpoint", client.Move("configurationDone"));
        Assert.Equal([20, 9], client.Frames.Select(frame => (int)frame!["line"]!));
        client.Move("continue");
        Assert.Equal("14 (0x0000000E)", client.Evaluate("total"));
        client.Move("reverseContinue");
        Assert.Equal("2 (0x00000002)", client.Evaluate("$a0"));

        Assert.Contains("'totl'", (string?)client.Break(20, "totl > 1")["message"]);
        Assert.False((bool)client.Break(99)["verified"]!);
        Assert.Equal("exited 0", client.Move("continue"));
        Assert.Equal("30", client.Printed());
    }

    [Theory]
    [InlineData("Data", "total", "[total] > 5", "14 (0x0000000E)")]
    [InlineData("Registers", "$s0", "$s0 == 3", "3 (0x00000003)")]
    public void ADataBreakpointStopsAfterTheChange(string scope, string name, string condition, string value)
    {
        StopOnEntry(Squares);
        var dataId = (string?)client.Ask("dataBreakpointInfo", new { variablesReference = client.Scope(scope), name })["dataId"];
        client.Ask("setDataBreakpoints", new { breakpoints = new[] { new { dataId, condition } } });
        Assert.Equal("data breakpoint", client.Move("continue"));
        Assert.Equal(value, client.Evaluate(name));
    }

    [Fact]
    public void DataIsShownByItsLabelsAndEditsChangeTheRun()
    {
        StopOnEntry(Squares);
        var data = client.Variables(client.Scope("Data"));
        Assert.Equal(["0 (0x00000000)", "[5, 6, 7]", "\"sum: \""], data.Values.Select(variable => (string?)variable["value"]));
        client.Ask("setVariable", new { variablesReference = (int)data["table"]["variablesReference"]!, name = "[1]", value = "-2" });
        Assert.Equal("[5, -2, 7]", client.Evaluate("table"));

        client.Move("next");
        client.Ask("setVariable", new { variablesReference = client.Scope("Registers"), name = "$s0", value = "4 (0x00000001)" });
        client.Ask("setVariable", new { variablesReference = client.Scope("Data"), name = "total", value = "100" });
        client.Move("continue");
        Assert.Equal("116", client.Printed());
    }

    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 2", "5")]
    [InlineData("(1 << 4 | 1) % 5", "2")]
    [InlineData("~0 == -1 && !0", "1")]
    [InlineData("0 && 1 / 0", "0")]
    [InlineData("[table + 4] - 7", "-1 (0xFFFFFFFF)")]
    [InlineData("[table] - 6 == 0xFFFFFFFF && [table] - 6 < 0", "1")]
    [InlineData("byte[hello + 1] == 'u'", "1")]
    public void ExpressionsAreThoseOfC(string expression, string value)
    {
        StopOnEntry(Squares);
        Assert.Equal(value, client.Evaluate(expression));
    }

    [Fact]
    public void InputIsTypedInTheConsoleAndABreakpointCanBeSetMeanwhile()
    {
        client.Launch(Doubler, new { input = "4\n" });
        client.Ask("configurationDone");
        client.AwaitConsole("waiting for input");
        client.Break(4);
        client.Type("21");
        Assert.Equal("breakpoint", client.Outcome());
        Assert.Equal("21 (0x00000015)", client.Evaluate("$v0"));

        client.Type("input 1");
        Assert.Equal("breakpoint", client.Move("continue"));
        Assert.Equal("842", client.Printed());
        client.Ask("continue");
        Assert.Equal("pause", client.Move("pause"));
    }

    [Fact]
    public void ARunningLoopTakesABreakpointAndAPause()
    {
        client.Launch("# @machine mips\nmain: addiu $t0, $t0, 1\n b main");
        client.Ask("configurationDone");
        client.Break(3);
        Assert.Equal("breakpoint", client.Outcome());
        client.ClearBreakpoints();
        client.Ask("continue");
        Assert.False((bool)client.Send("next")["success"]!);
        Assert.Equal("pause", client.Move("pause"));
        client.Ask("continue");
        client.Ask("terminate");
        client.Event("terminated");
    }

    [Fact]
    public void ErrorsHaveAStreamOfTheirOwn()
    {
        const string write = "la $a1, text\n li $a2, 2\n li $v0, 15\n syscall\n";
        const string printAndExit = "li $a0, 7\n li $v0, 1\n syscall\n li $v0, 17\n syscall";
        client.Launch($".data\ntext: .ascii \"ab\"\n.text\nmain: li $a0, 2\n{write} {printAndExit}", new { machine = "mips-mars", noDebug = true });
        client.Break(4);
        Assert.Equal("exited 7", client.Move("configurationDone"));
        Assert.Equal(("7", "ab"), (client.Printed(), client.Printed("stderr")));
    }

    [Fact]
    public void ARoutineShowsItsResultAndItsArrays()
    {
        client.Launch(Routines, new { routine = "First", arguments = JsonNode.Parse("""[[200, 2], "A"]""") });
        Assert.Equal("exited 0", client.Move("configurationDone"));
        Assert.Equal("First returned 265 (0x00000109)\n  values = [0, 2]\n", client.Printed("console"));
    }

    [Theory]
    [InlineData("[1, 2]", null, "3 ")]
    [InlineData("[1]", null, "11 ")]
    [InlineData("[1]", "wide", "21 ")]
    public void AnOverloadIsChosenByItsArgumentsOrItsLabel(string arguments, string? label, string result)
    {
        const string overloads = """
            # @machine mips
            # @routine int Add(int a)
            one:    addi  $v0, $a0, 10
                    jr    $ra
            # @routine int Add(int a, int b)
            two:    add   $v0, $a0, $a1
                    jr    $ra
            # @routine int Add(uint a)
            wide:   addi  $v0, $a0, 20
                    jr    $ra
            """;
        client.Launch(overloads, new { routine = "Add", label, arguments = JsonNode.Parse(arguments) });
        client.Move("configurationDone");
        Assert.StartsWith("Add returned " + result, client.Printed("console"));
    }

    [Fact]
    public void ACheckedCallStopsAtItsReturnAndGoingOnEndsIt()
    {
        client.Launch(Routines, new { routine = "spoil", arguments = JsonNode.Parse("[5]"), @checked = true });
        Assert.Equal("exception", client.Move("configurationDone"));
        Assert.Contains("$s0", (string?)client.Ask("exceptionInfo")["description"]);
        Assert.Equal(9, client.Line);
        Assert.Equal("entry", client.Move("reverseContinue"));
        Assert.Equal("exception", client.Move("continue"));
        Assert.Equal("exited 70", client.Move("continue"));
    }

    [Fact]
    public void TheLaunchInAFaultsMessageMeetsTheSameFault()
    {
        client.Folder.Write("p.asm", Routines);
        var image = Assembler.Assemble("mips", AssemblySource.FromFile(client.Folder.PathOf("p.asm"))).GetImageOrThrow();
        short[] values = [-3, 4];
        var fault = Assert.Throws<MachineFaultException>(() => new Simulator(image).Call("wipe", values, "say \"é\"\n", 2));

        var launch = JsonNode.Parse(fault.Message.Split('\n')[^1])!;
        launch["stopOnEntry"] = true;
        client.Ask("launch", launch);
        client.Move("configurationDone");
        Assert.Equal("[-3, 4]", (string?)client.Variables(client.Scope("Arguments"))["argument 1"]["value"]);
        Assert.Equal("1", client.Evaluate("byte[$a1 + 4] == '\"' && byte[$a1 + 5] == 0xC3"));
        Assert.Equal("exception", client.Move("continue"));
        Assert.Equal(fault.Reason, (string?)client.Ask("exceptionInfo")["description"]);
    }

    [Fact]
    public void AFileThatSuppliesANameIsLinkedAndTakesBreakpoints()
    {
        client.Folder.Write("lib.asm", ".globl helper\nhelper: li $v0, 10\n syscall");
        client.Launch("# @machine mips\n.globl main\nmain: jal helper");
        client.Ask("setFunctionBreakpoints", new { breakpoints = new[] { new { name = "helper" } } });
        Assert.Equal("breakpoint", client.Move("configurationDone"));
        Assert.Equal(["lib.asm", "p.asm"], client.Frames.Select(frame => (string?)frame!["source"]!["name"]));
    }

    [Fact]
    public void TheScreenIsSentBeforeTheEnd()
    {
        client.Launch(File.ReadAllText(SamplePrograms.PathOf("samples/Routines.Tests/Programs/box.asm")));
        Assert.Equal("exited 0", client.Move("configurationDone"));
        var simulator = new Simulator(Assembler.Assemble("sparc-isem", AssemblySource.FromFile(client.Program)).GetImageOrThrow());
        simulator.Run();
        var expected = Convert.ToBase64String(simulator.GetPicture().ToPng());
        while ((string?)client.Event("asmdsl/screen")["png"] != expected)
        {
            // An earlier frame may have been sent too. If none is right, the wait fails.
        }
    }

    [Fact]
    public void AProgramThatPollsGetsAKeyAndMeetsItAgainInAReplay()
    {
        const string poller = """
            _start: set   0xffff0000, %g1
            wait:   ldub  [%g1 + 12], %g2
                    btst  0x80, %g2
                    be    wait
                    inc   %g4
                    ldub  [%g1 + 8], %g3
                    nop
                    ta    0
            """;
        client.Launch(poller, new { machine = "sparc-bare" });
        client.Break(8);
        client.Ask("configurationDone");
        client.Ask("asmdsl/key", new { key = "w", down = true });
        Assert.Equal("breakpoint", client.Outcome());
        var polls = client.Evaluate("%g4");

        client.Move("stepBack");
        Assert.Equal((polls, "1"), (client.Evaluate("%g4"), client.Evaluate("%g3 == 'w' && %g4 > 1")));
    }

    [Theory]
    [InlineData("""{ "machine": "z80" }""", "z80")]
    [InlineData("""{ "machine": "sparc" }""", "has errors as sparc")]
    [InlineData("""{ "routine": "Frist" }""", "no routine 'Frist'")]
    [InlineData("""{ "routine": "First", "arguments": [1] }""", "takes (Span<byte> values, string text)")]
    [InlineData("""{ "routine": "First", "arguments": [[256], ""] }""", "values must be of type Span<byte>")]
    [InlineData("""{ "routine": "spoil", "files": ["none.asm"] }""", "there is no file")]
    [InlineData("""{ "routine": "spoil", "settings": { "colour": 1 } }""", "colour")]
    [InlineData("""{ "maxSteps": "many" }""", "\"maxSteps\" must be")]
    public void AWrongLaunchIsExplainedAndAnotherMayFollow(string arguments, string message)
    {
        Assert.Contains(message, (string?)client.TryLaunch(Routines, JsonNode.Parse(arguments))["message"]);
        StopOnEntry(Squares);
    }

    [Fact]
    public void NoMessageEndsTheAdapter()
    {
        string[] commands =
        [
            "setBreakpoints", "setFunctionBreakpoints", "setInstructionBreakpoints", "dataBreakpointInfo", "setDataBreakpoints",
            "stackTrace", "disassemble", "variables", "evaluate", "readMemory", "writeMemory", "setVariable", "setExpression",
            "exceptionInfo", "launch", "dance",
        ];
        string[] names =
        [
            "source", "breakpoints", "name", "value", "expression", "variablesReference", "memoryReference", "offset", "count",
            "start", "data", "instructionOffset", "instructionCount", "startFrame", "levels",
        ];
        string[] values = ["-1", "0", "1", "5", "2147483647", "1e99", "\"\"", "\"0x10\"", "\"[(\"", "\"table\"", "[{}, 3]", "{}", "null"];
        Assert.False((bool)client.Send("stackTrace")["success"]!);
        StopOnEntry(Squares);
        foreach (var body in (string[])["", "{", "[]", "null", """{ "type": "request", "seq": "x" }""", """{ "type": "\ud800" }"""])
        {
            client.Wire.Write(Encoding.UTF8.GetBytes(body));
        }

        var random = new Random(1);
        for (var i = 0; i < 600; i++)
        {
            var members = names.Where(_ => random.Next(3) > 0).Select(name => $"\"{name}\": {values[random.Next(values.Length)]}");
            client.Send(commands[i % commands.Length], JsonNode.Parse($"{{ {string.Join(", ", members)} }}"));
        }

        Assert.Equal("step", client.Move("next"));
    }

    private void StopOnEntry(string text)
    {
        client.Launch(text, new { stopOnEntry = true });
        Assert.Equal("entry", client.Move("configurationDone"));
    }
}
