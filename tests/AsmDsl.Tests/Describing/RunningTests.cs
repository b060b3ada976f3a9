using AsmDsl.Describing;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

public class RunningTests
{
    private const string Base = """
        format 1
        machine base
        memory mem: 1000 cells of 16 bits
        registers r0..r3, sp: 16 bits
        operand rd, rs: 3 bits, register r0..r3, sp
        operand a: 10 bits, address
        operand n: 10 bits, unsigned
        instructions
            hlt        | 000 ------------1 | Halts.     | halt
            li rd, n   | 001 rd n          | Loads.     | rd = n
            ld rd, n   | 010 rd n          | Loads.     | rd = mem[n]
            st rd, n   | 011 rd n          | Stores.    | mem[n] = rd
            sub rd, rs | 100 rd 0000000 rs | Subtracts. | rd = rd - rs
            ix rd, rs  | 100 rd 0000001 rs | Loads.     | rd = mem[rs]
            arg rd     | 100 rd 0000010 000 | Loads.    | rd = mem[sp + 1]
            jsr a      | 101 000 a         | Calls.     | sp = sp - 1; mem[sp] = next; call a
            rts        | 101 001 0:10      | Returns.   | sp = sp + 1; return mem[sp - 1]
            jal a      | 101 010 a         | Calls.     | r3 = next; call a
            ret        | 101 011 0:10      | Returns.   | return r3
            jns a      | 101 100 a         | Calls.     | mem[a] = next; call a + 1
            jmi a      | 101 101 a         | Returns.   | return mem[a]
            go a       | 101 110 a         | Jumps.     | goto a

        """;

    private const string OnStack = "convention\n stack sp\n link stack\n arguments r0 then stack\n result r0\n preserved r2";

    [Theory]
    [InlineData("print_char(read_char()); print_char('!')", "ab", "a!")]
    [InlineData("print(\"n = \", signed(read_number()), \" \", unsigned(read_number(8)), \"\\n\")", " -5\n-1", "n = -5 255\n")]
    [InlineData("r0 = read_hex(); print_hex(r0); print_octal(r0); print_binary(r0[2:0])", "1f", "001F000037111")]
    [InlineData("print_float(read_float(64)); print_float(read_float(32), 1)", "-2.5e1 0.26", "-25.0000000.3")]
    [InlineData("print_float(fdiv(float(-1, 64), float(0, 64)))", "", "-inf")]
    [InlineData("print_string(2); prompt(\"unseen\")", "", "hi")]
    [InlineData("print_variables()", "", "text = 104\nlast = -2\n")]
    [InlineData("for i in 0..2: print(input_ready(), input_ended()); if input_ready(): print_char(read_char())", "x", "10x0101")]
    public void TheConsole(string meaning, string input, string output)
    {
        var machine = With($"instructions\n sys | 0xFFFF | Serves. | {meaning}");
        Assert.Equal(output, machine.Assemble("sys\nhlt\ntext: .asciz \"hi\"\nend:\nlast: .word -2").Run(input).Output);
    }

    [Fact]
    public void RandomBitsDependOnTheSeed()
    {
        var program = With("on end: print_hex(random(32))").Assemble("hlt");
        var outputs = ((int[])[1, 1, 2]).Select(seed => program.Run(options: new RunOptions { Seed = seed }).Output).ToArray();
        Assert.True(outputs[0] == outputs[1] && outputs[0] != outputs[2]);
    }

    [Theory]
    [InlineData("", ".word 1\nhlt", 0)]
    [InlineData("load 16", "hlt", 16)]
    [InlineData("entry \"main\", vector 2, 4, first instruction", "hlt\nmain: hlt\n.word 9", 1)]
    [InlineData("entry \"main\", vector 2, 4, first instruction", "hlt\nhlt\n.word there\nhlt\nhlt\nthere: hlt", 5)]
    [InlineData("entry \"main\", vector 2, 4, first instruction", "hlt\n.org 4\nhlt", 4)]
    [InlineData("entry \"main\", vector 2, 4, first instruction", ".word 1\nhlt\n.org 4\n.word 1", 1)]
    [InlineData("entry \"main\"", "main: hlt\nother: hlt\n.end other", 1)]
    public void WhereAProgramStarts(string line, string source, int entry) =>
        Assert.Equal((ulong)entry, With($"program\n {line}").Assemble(source).Image.Entry);

    [Theory]
    [InlineData("", "li r0, 1", "ASM3")]
    [InlineData("ends after last instruction", "li r0, 1\n.word 7", "")]
    [InlineData("ends never", "a: go a", "")]
    public void AnalysisKnowsWhatProgramsMayDo(string line, string source, string start) =>
        Assert.Equal(start, string.Concat(With($"program\n {line}").Assemble(source).Findings.Take(1).Select(finding => finding[..4])));

    [Theory]
    [InlineData("registers", "ix r0, r1\nhlt")]
    [InlineData("memory", "ld r1, 500\nix r0, r1\nhlt")]
    public void ACheckedRunTrustsOnlyTheZerosThatItIsToldTo(string what, string source)
    {
        var options = new RunOptions { Checked = true };
        var fault = Assert.Throws<MachineFaultException>(() => With(string.Empty).Assemble(source).Load(options).Run());

        Assert.Equal(FaultKind.UnsetValue, fault.Kind);
        Assert.True(With($"program\n zeroed {what}").Assemble(source).Load(options).Run().IsFinished);
    }

    [Fact]
    public void ARunMayEndAfterItsLastInstruction() =>
        Assert.Equal("7", With("program\n ends after last instruction\non start: r1 = 3\non end: print(signed(r0))")
            .Assemble("li r0, 10\nsub r0, r1\n.word 0xFFFF").Run().Output);

    [Theory]
    [InlineData("", "ld r0, 1000", FaultKind.InvalidAddress)]
    [InlineData("", "st r0, 1023", FaultKind.InvalidAddress)]
    [InlineData("on start: mem[r0 + 1001] = 1", "hlt", FaultKind.InvalidAddress)]
    [InlineData("on fault illegal_instruction: r0 = 1", ".word 0xFFFF", FaultKind.IllegalInstruction)]
    [InlineData("on fault overflow: goto 0", "ld r0, 1000", FaultKind.InvalidAddress)]
    [InlineData("device 1000\n read: mem[1000]", "ld r0, 1000", FaultKind.InvalidAddress)]
    public void AFaultThatIsNotHandledStands(string sections, string source, FaultKind kind) =>
        Assert.Equal(kind, Assert.Throws<MachineFaultException>(() => With(sections).Assemble(source).Load().Run()).Kind);

    [Fact]
    public void AHandlerIsToldOfTheFault()
    {
        var machine = With(
            "on fault invalid_address, illegal_instruction:\n print(here, \":\", unsigned(address), \":\", fetching, \" \"); goto next");
        Assert.Equal("0:1001:0 1:1:1 ", machine.Assemble("ld r0, 1001\n.word 0xFFFF\nhlt").Run().Output);
    }

    [Fact]
    public void DevicesRunTheirStatements()
    {
        var machine = With("""
            define PORT = 1000
            register latch: 32 bits, hidden
            device PORT
                read: read_char()
                write: print_char(value)
            device PORT + 2, 32 bits
                read: latch
                write: latch = value; print_hex(value)
            device 500
                write: halt value
            """);

        var result = machine.Assemble("ld r0, 1000\nst r0, 1000\nst r0, 1002\nli r1, 3\nst r1, 1003\nld r2, 1003\nst r2, 500\nhlt")
            .Run("A");

        Assert.Equal(("A0041000000410003", 3), (result.Output, result.ExitCode));
    }

    [Theory]
    [InlineData("convention\n link r3\n arguments r0, r1\n result r0", "f: sub r0, r1\nret")]
    [InlineData(OnStack, "f: arg r1\nsub r0, r1\nrts")]
    [InlineData("convention\n link: mem[here] = unsigned(next); goto here + 1\n arguments r0, r1\n result r0",
        "f: .word 0\nsub r0, r1\njmi f")]
    [InlineData("convention\n stack sp\n link: sp = sp - 1; mem[sp] = unsigned(next)\n arguments r0 then stack\n result r0",
        "f: arg r1\nsub r0, r1\nrts")]
    public void ACallFollowsTheConvention(string convention, string routine)
    {
        var program = With(convention).Assemble($"hlt\n; @routine short F(short a, short b)\n{routine}");

        Assert.Empty(program.Findings);
        foreach (var options in (RunOptions[])[new(), new() { Checked = true }, new() { Scramble = true }])
        {
            var machine = program.Load(options);
            Assert.Equal((-5, 1), (machine.Call<short>("f", 7, 12), machine.Call<short>("f", 3, 2)));
        }
    }

    [Fact]
    public void AStringIsPassedByItsAddress() =>
        Assert.Equal('h', With(OnStack).Assemble("f: ix r0, r0\nrts").Load().Call<char>("f", "hi"));

    [Fact]
    public void ACheckedCallMustPreserveRegisters()
    {
        var machine = With(OnStack).Assemble("f: li r2, 1\nrts").Load(new RunOptions { Checked = true });
        Assert.Equal(FaultKind.RegisterNotRestored, Assert.Throws<MachineFaultException>(() => machine.Call("f")).Kind);
    }

    [Theory]
    [InlineData(OnStack, "f: jsr g\nrts\ng: hlt")]
    [InlineData("convention\n link: r3 = unsigned(next)\n unlink: r3[9:0]\n arguments r0\n result r0", "f: go g\ng: hlt")]
    public void ARoutineCanBeStubbed(string convention, string source)
    {
        var machine = With(convention).Assemble(source).Load();
        machine.Stub("g", (short x) => (short)(x + 1));
        Assert.Equal(5, machine.Call<short>("f", 4));
    }

    [Fact]
    public void ACallWithoutAConventionSaysWhatIsMissing()
    {
        var fault = Assert.Throws<MachineFaultException>(() => With(string.Empty).Assemble("f: ret").Load().Call("f"));
        Assert.Contains("a 'convention' with a 'link'", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "jal f\nhlt\nf: ret")]
    [InlineData("", "li sp, 900\njsr f\nhlt\nf: rts")]
    [InlineData("", "jns f\nhlt\nf: .word 0\njmi f")]
    [InlineData(OnStack, "li sp, 900\njsr f\njsr f\nhlt\nf: jsr g\nrts\ng: rts")]
    [InlineData("convention\n link: mem[here] = unsigned(next); goto here + 1", "jns f\njns f\nhlt\nf: .word 0\njmi f")]
    public void CorrectCallsDrawNoWarningAndPassACheckedRun(string convention, string source)
    {
        var program = With(convention).Assemble(source);
        Assert.Empty(program.Findings);
        Assert.True(program.Run(options: new RunOptions { Checked = true }).IsFinished);
    }

    [Theory]
    [InlineData("program\n load 1000", "ASM5007", "0 to 999")]
    [InlineData("program\n entry 4, \"main\"", "ASM5007", "labels first")]
    [InlineData("program\n lod 4", "ASM5001", "load")]
    [InlineData("on start: print(\"x\")", "ASM5007", "only set registers")]
    [InlineData("on end: goto 0", "ASM5007", "cannot jump")]
    [InlineData("on end: nothing\non end: nothing", "ASM5003", "already")]
    [InlineData("on fault overflw: halt", "ASM5002", "overflow")]
    [InlineData("device 5", "ASM5001", "read:")]
    [InlineData("device 5\n read: 1\ndevice 4, 32 bits\n read: 1", "ASM5003", "another device")]
    [InlineData("device 5, 8 bits\n read: 1", "ASM5004", "16-bit cells")]
    [InlineData("device 5\n write: goto 0", "ASM5007", "cannot jump")]
    [InlineData("convention\n link stack", "ASM5007", "stack sp")]
    [InlineData("convention\n stack sq\n link stack", "ASM5002", "sq")]
    [InlineData("convention\n arguments r0, r0", "ASM5003", "twice")]
    public void AMistakeInASection(string sections, string id, string words)
    {
        var mistake = Assert.Single(Described.Read(Base + sections).Mistakes);
        Assert.Equal(id, mistake.Id);
        Assert.Contains(words, mistake.Message, StringComparison.Ordinal);
    }

    private static DescribedMachine With(string sections) => Described.From(Base + sections);
}
