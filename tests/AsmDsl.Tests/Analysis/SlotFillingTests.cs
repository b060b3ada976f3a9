using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Analysis;

public class SlotFillingTests
{
    private static readonly string[] Registers = ["%o0", "%o1", "%o2", "%l0"];
    private static readonly Gen<string> Register = OneOf(Registers);
    private static readonly Gen<string> Source = Gen.OneOf(Register, Gen.Int[-9, 9].Select(number => $"{number:+0;-0}"));
    private static readonly Gen<string> Operation = OneOf("add", "addcc", "addx", "subcc", "subxcc", "xor", "umul", "mulscc");
    private static readonly Gen<string> Cell = OneOf("[%g2]", "[%g2 + 4]", "[%g3 - 4]");

    private static readonly Gen<string> Instruction = Gen.Frequency(
        (6, Gen.Select(Operation, Register, Source, Register, (op, a, b, to) => $"{op} {a}, {b}, {to}")),
        (2, Gen.Select(Register, Source, (a, b) => $"cmp {a}, {b}")),
        (2, Gen.Select(Cell, Register, (cell, to) => $"ld {cell}, {to}")),
        (2, Gen.Select(Register, Cell, (from, cell) => $"st {from}, {cell}")),
        (1, Gen.Select(OneOf("rd %y,", "set 0x12345,", "set 5,"), Register, (op, to) => $"{op} {to}")),
        (1, OneOf("clr %o7", "xor %o7, 4, %o7")));

    private static readonly Gen<string> Jump = OneOf("be {0}", "bl {0}", "bcs {0}", "bne,a {0}", "ba {0}", "call helper", "call helper");

    // Some work, and a jump past so many blocks.
    private static readonly Gen<(string[] Work, string Jump, int Distance)> Block = Gen.Select(Instruction.Array[1, 4], Jump, Gen.Int[1, 3]);

    private static readonly Gen<string> Program = Block.Array[2, 6].Select(Instruction.Array[1, 3], (blocks, helper) => string.Join('\n', [
        "main: save %sp, -96, %sp", "set cells, %g2", "add %g2, 8, %g3", "mov 3, %o0", "mov -7, %o1", "mov 3, %o2", "orcc %g0, 1, %l0",
        .. blocks.SelectMany((block, i) => block.Work.Concat(
            [block.Jump.Replace("{0}", $"at{Math.Min(i + block.Distance, blocks.Length) - 1}"), "nop", "inc %o1", $"at{i}:"])),
        .. Registers.Select((register, i) => $"st {register}, [%g3 + {4 * i}]"), "ret", "restore",
        "helper:", .. helper.Where(line => !line.Contains("%o7", StringComparison.Ordinal)), "retl", "nop",
        ".data", "cells: .word 11, -13, 0, 0, 0, 0", string.Empty]));

    [Fact]
    public void FillingSlotsNeverChangesAResult()
    {
        var changed = 0;
        Program.Check(200, source =>
        {
            var filled = FixTests.Mend("sparc", source, "ASM2002");
            changed += filled == source ? 0 : 1;
            Assert.True(Result(source) == Result(filled), $"{source}\nbecame\n{filled}");
        });
        Assert.True(changed >= 100, $"Only {changed} programs had a slot to fill.");
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>The memory at the end, which includes the registers, and the condition codes.</summary>
    private static string Result(string source)
    {
        var machine = Running.Load("sparc", source);
        machine.Run();
        var cells = Enumerable.Range(0, 6).Select(i => machine.Memory.Read<int>(machine.Image.Symbols["cells"] + (4 * i)));
        return string.Join(' ', cells.Concat("N Z V C %y".Split(' ').Select(machine.GetRegister<int>)));
    }
}
