using AsmDsl.Describing;

namespace AsmDsl.Tests.Describing;

/// <summary>Mistakes in descriptions. Each is made by one edit to a description that has none.</summary>
public class MistakeTests
{
    [Theory]
    [InlineData("tiny", "format 1\n", "", "ASM5009 1:1", "starts with the line 'format 1'")]
    [InlineData("tiny", "format 1", "format 2\nnovelty", "ASM5009 1:8", "update AsmDsl")]
    [InlineData("tiny", "machine tiny", "machine Tiny", "ASM5001 2:9", "lower-case")]
    [InlineData("tiny", "memory mem", "memroy mem", "ASM5001 4:1", "did you mean 'memory'?")]
    [InlineData("tiny", "registers r0", "regsters r0", "ASM5001 5:1", "did you mean 'registers'?")]
    [InlineData("tiny", "r3: 16 bits", "r3: 65 bits", "ASM5007 5:19", "from 1 to 64, not 65")]
    [InlineData("tiny", "flag Z", "flag Z, R1", "ASM5003 6:9", "letter case")]
    [InlineData("tiny", "flag Z", "flag Z\nunit 24 bits", "ASM5007 7:6", "16 or 32 or 64 bits")]
    [InlineData("tiny", "rs: 2 bits", "rs: 1 bit", "ASM5004 8:33", "'r3' would be number 3, and the field holds 0 to 1")]
    [InlineData("tiny", "8 bits, signed", "8 bits, singed", "ASM5001 9:25", "did you mean 'signed'?")]
    [InlineData("tiny", "8 bits, signed", "signed", "ASM5001 9:17", "the width first")]
    [InlineData("tiny", "8 bits, signed", "8 bits, signed, range 0 to 200", "ASM5004 9:17", "-128 to 127")]
    [InlineData("tiny", "8 bits, address", "8 bits, address, signed", "ASM5007 10:34", "does not go with 'address'")]
    [InlineData("tiny", "ref r,", "r,", "ASM5007 12:23", "in 'set(rd, imm)' of line 16, 'r' cannot be written")]
    [InlineData("tiny", "Z = value == 0", "set(r, value)", "ASM5007 12:38", "uses itself")]
    [InlineData("tiny", "Z = value == 0", "Z == value[0]", "ASM5007 12:38", "write '=' to assign")]
    [InlineData("tiny", "0001 rd -- imm", "0001 rd imm", "ASM5005 16:23", "this row has 14 bits")]
    [InlineData("tiny", "0001 rd -- imm", "0001 -- -- imm", "ASM5005 16:23", "'rd' is in the syntax of this row, but not in its bits")]
    [InlineData("tiny", "0001 rd -- imm", "0001 rd rs imm", "ASM5005 16:31", "'rs' is not in the syntax")]
    [InlineData("tiny", "0001 rd -- imm", "0001 rd -- inm", "ASM5002 16:34", "did you mean 'imm'?")]
    [InlineData("tiny", "0001 rd -- imm", "2 rd -- imm", "ASM5001 16:23", "as in 2:8")]
    [InlineData("tiny", "0010 rd rs", "0001 rd rs", "ASM5006 17:23", "'add rd, rs' and 'li rd, imm' of line 16 both match 0001 0000")]
    [InlineData("tiny", "rd + rs)", "rd + cat(Z, Z))", "ASM5004 17:92", "extend it with signed(cat(Z, Z)) or unsigned(cat(Z, Z))")]
    [InlineData("tiny", "rd + rs)", "rd + 70000)", "ASM5004 17:92", "'70000' is 70000, but 'rd' has 16 bits")]
    [InlineData("tiny", "rd + rs)", "rd + imm)", "ASM5002 17:92", "not in the syntax of this row")]
    [InlineData("tiny", "set(rd, rd + rs)", "Z = rd", "ASM5004 17:83", "compare it, as in rd != 0")]
    [InlineData("tiny", "set(rd, rd + rs)", "Z = rd[16]", "ASM5004 17:86", "bits 15 to 0")]
    [InlineData("tiny", "set(rd, rd + rs)", "set(rd)", "ASM5007 17:79", "takes 2 arguments, not 1")]
    [InlineData("tiny", "if !Z", "if r0 < 0", "ASM5004 19:82", "write signed(r0) or unsigned(r0)")]
    [InlineData("tiny", "if !Z", "if !z", "ASM5002 19:83", "did you mean 'Z'?")]
    [InlineData("tiny", "if !Z", "if Z = 0", "ASM5001 19:84", "write '=='")]
    [InlineData("tiny", "goto target", "gotto target", "ASM5002 19:86", "did you mean 'goto'?")]
    [InlineData("tiny", "if !Z:", "if !Z then", "ASM5001 19:85", "'if c: statement'")]
    [InlineData("tiny", "if !Z", "if not Z", "ASM5001 19:82", "write '!'")]
    [InlineData("tiny", "set(rd, rd + rs)", "rd += rs", "ASM5001 17:83", "'a = a + 1'")]
    [InlineData("tiny", "set(rd, rd + rs)", "rd <- rs", "ASM5001 17:82", "write '=' to assign")]
    [InlineData("tiny", "mem[target]", "mem(target)", "ASM5001 18:87", "square brackets")]
    [InlineData("tiny", "r0..r3: 16", "r0-r3: 16", "ASM5001 5:13", "r0..r7")]
    [InlineData("tiny", "8 bits, signed", "8 bits signed", "ASM5001 9:24", "commas between")]
    [InlineData("tiny", "0001 rd --", "0001 rd xx", "ASM5001 16:31", "write '-'")]
    [InlineData("tiny", "flag Z", "flag Z\n# Zero", "ASM5001 7:1", "a comment starts with //")]
    [InlineData("tiny", "| halt", "", "ASM5007 15:23", "has no meaning")]
    [InlineData("tiny", "    out rs", "  out rs", "ASM5001 20:3", "does not line up")]
    [InlineData("tiny", "li rd, 0", "lo rd, 0", "ASM5002 23:45", "no instruction 'lo'")]
    [InlineData("tiny", "li rd, 0", "li 0", "ASM5007 23:45", "is not written as 'li rd, imm'")]
    [InlineData("tiny", "li rd, 0", "li rd, nil", "ASM5002 23:45", "no operand 'nil'")]
    [InlineData("tiny", "li rd, 0", "clr rd", "ASM5007 23:45", "the pseudo-instructions above it")]
    [InlineData("riscv", "near[4:1] near[11]", "near[4:1] 0", "ASM5005 27:26", "near[11] is missing")]
    [InlineData("little-man", "902  ", "802  ", "ASM5006 19:15", "both match 802")]
    [InlineData("mos", "0x88 ", "0x85 ", "ASM5006 40:22", "'DEY' and 'STA dst'")]
    [InlineData("mos", "group, except immediate", "group", "ASM5007 32:69", "declare an operand with 'except immediate'")]
    [InlineData("mos", "except immediate", "except imediate", "ASM5002 23:28", "did you mean 'immediate'?")]
    [InlineData("mos", "| mem[abs]", "| mem[abs, 2]", "ASM5004 18:59", "but the mode 'immediate' has 8 bits")]
    [InlineData("mos", "| #imm   | 010 imm ", "| #src   | 010 src -----", "ASM5007 22:9", "a part of its own modes")]
    [InlineData("eleven", "special 010", "010", "ASM5006 19:28", "start its bits with 'special'")]
    [InlineData("harvard-stack", ", data", "", "ASM5007 5:8", "'rom' already holds the code")]
    public void OneMistakeGivesOneDiagnostic(string machine, string right, string wrong, string finding, string message)
    {
        var (read, mistakes) = Described.Read(Described.TextOf(machine).Replace(right, wrong));

        Assert.Null(read);
        Assert.True(mistakes.Count == 1, string.Join('\n', mistakes));
        Assert.Contains(message, mistakes[0].Message);
        Assert.Equal(finding, $"{mistakes[0].Id} {mistakes[0].Location.Line}:{mistakes[0].Location.Column}");
    }

    [Fact]
    public void SeveralMistakesAreReportedInOnePass()
    {
        var text = Described.TextOf("tiny")
            .Replace("0001 rd --", "0001 rd")
            .Replace("rd, imm)", "rd, inm)")
            .Replace("0100 ----", "0011 ----");

        Assert.Equal(["ASM5005", "ASM5002", "ASM5006"], Described.Read(text).Mistakes.Select(mistake => mistake.Id));
    }

    [Fact]
    public void RowsDoNotOverlapWhereTheirOperandsRuleItOut()
    {
        // 0x89 would be a store to a constant.
        var machine = Described.From(Described.TextOf("mos").Replace("0x88 ", "0x89 "));

        Assert.Equal("89", machine.Assemble(" DEY").Hex());
    }

    [Theory]
    [InlineData("brackets")]
    [InlineData("operators")]
    [InlineData("conditions")]
    [InlineData("doubling")]
    [InlineData("loops")]
    [InlineData("pseudo")]
    [InlineData("registers")]
    [InlineData("line")]
    [InlineData("file")]
    public void WhatGoesPastALimitIsRefused(string kind)
    {
        const string Row = "instructions\n x | 0x6000 | | ";
        var added = kind switch
        {
            "brackets" => $"{Row}r0 = {new string('(', 900)}1{new string(')', 900)}",
            "operators" => $"{Row}r0 = r0{Repeat(900, _ => "+1")}",
            "conditions" => $"{Row}if Z: nothing{Repeat(5000, _ => "\n  else if Z: nothing")}",
            "doubling" => $"define f0(): Z = 0{Repeat(60, i => $"\ndefine f{i + 1}(): f{i}(); f{i}()")}\n{Row}f60()",
            "loops" => $"{Row}for i in 0..2000000000: for j in 0..2000000000: nothing",
            "pseudo" => $"pseudo\n p0 | | halt{Repeat(60, i => $"\n p{i + 1} | | p{i}; p{i}")}",
            "registers" => "registers q0..q999999: 8 bits",
            "line" => "//" + new string('x', DescriptionLimits.LineLength),
            _ => new string('\n', DescriptionLimits.Characters),
        };

        var mistakes = Described.Read(Described.TextOf("tiny") + added).Mistakes;

        Assert.Equal("ASM5008", Assert.Single(mistakes).Id);

        static string Repeat(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
    }
}
