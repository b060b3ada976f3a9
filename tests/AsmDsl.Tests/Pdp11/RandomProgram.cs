using System.Globalization;
using System.Text;

namespace AsmDsl.Tests.Pdp11;

/// <summary>Writes a PDP-11 program of random steps. Each sets the registers and codes, runs an instruction, and logs the result.</summary>
/// <remarks>
/// Operands point into a table of data, or at a table of pointers to it, and now and then at an odd or absent address. A handler logs
/// what its trap saved, and goes on at the end of the step.
/// </remarks>
internal sealed class RandomProgram(int seed)
{
    /// <summary>The address of the log, and one beyond the last that a program uses.</summary>
    public const int LogStart = 0xA000, End = 0xD000;

    /// <summary>Each step has this many bytes of the log: the status word, R0 to SP, and a trap's vector, PC and status.</summary>
    public const int EntryBytes = 22;

    private const string Frame = """
                . = 4
                .word v4, 0, v10, 1, v14, 2, v20, 4, 0, 0, v30, 10, v34, 357
        v4:     mov #4, vector
                br trapped
        v10:    mov #10, vector
                br trapped
        v14:    mov #14, vector
                br trapped
        v20:    mov #20, vector
                br trapped
        v30:    mov #30, vector
                br trapped
        v34:    mov #34, vector
        trapped: mov (sp), oldpc
                mov 2(sp), oldps
                mov onward, (sp)
                rti
        record: mov @#177776, status
                mov r0, spare
                mov cursor, r0
                mov status, (r0)+
                mov spare, (r0)+
                mov r1, (r0)+
                mov r2, (r0)+
                mov r3, (r0)+
                mov r4, (r0)+
                mov r5, (r0)+
                mov sp, (r0)+
                mov vector, (r0)+
                mov oldpc, (r0)+
                mov oldps, (r0)+
                mov r0, cursor
                clr vector
                rts pc
        cursor: .word 120000
        status: .word 0
        spare:  .word 0
        vector: .word 0
        oldpc:  .word 0
        oldps:  .word 0
        onward: .word 0

        """;

    private static readonly int[] Edges =
        [0, 1, 2, 15, 16, 17, 31, 32, 33, 63, 0x7F, 0x80, 0xFF, 0x100, 0x7FFF, 0x8000, 0x8001, 0xFF00, 0xFFFF];
    private static readonly string[] Branches = "br bne beq bge blt bgt ble bpl bmi bhi blos bvc bvs bcc bcs bhis blo".Split(' ');

    private readonly Random random = new(seed);
    private readonly string[] registers = new string[7];
    private readonly HashSet<int> pointers = [];

    /// <summary>The lines of each step, for the message about a difference.</summary>
    public List<string> Steps { get; } = [];

    private string Number => Octal(random.Next(2) == 0 ? Edges[random.Next(Edges.Length)] : random.Next(0x10000));

    public string Write(int steps)
    {
        var text = new StringBuilder(Frame).Append(". = 2000\ndata:\n");
        for (var i = 0; i < 64; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $".word {Number}\n");
        }

        text.Append("table:\n");
        for (var i = 0; i < 16; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $".word data+{Octal(2 * random.Next(64) + (i == 7 ? 1 : 0))}\n");
        }

        text.Append("start:\n");
        for (var i = 0; i < steps; i++)
        {
            Steps.Add(Step($"done{i}"));
            text.Append(Steps[i]);
        }

        return text.Append("halt\n.end start\n").ToString();
    }

    private static string Octal(int value) => Convert.ToString(value & 0xFFFF, 8);

    private string Pick(string words) => words.Split(' ') is var all ? all[random.Next(all.Length)] : string.Empty;

    private string Step(string done)
    {
        pointers.Clear();
        for (var i = 0; i < 6; i++)
        {
            registers[i] = Number;
        }

        registers[6] = "1600";
        var instruction = Instruction(done);
        var setUp = string.Concat(registers.Select((value, i) => $"mov #{value}, %{i}\n"));
        var status = Octal(random.Next(256) & ~0x10);
        return $"mov #{done}, onward\n{setUp}mov #{status}, @#177776\n{instruction}\n{done}: jsr pc, record\n";
    }

    private string Instruction(string done)
    {
        var isByte = random.Next(2) == 0;
        var size = isByte ? "b" : string.Empty;
        var register = $"r{random.Next(6)}";
        return random.Next(20) switch
        {
            < 5 => $"{Pick("mov cmp bit bic bis")}{size} {Operand(isByte, isWritten: false)}, {Operand(isByte, isWritten: true)}",
            < 7 => $"{Pick("add sub")} {Operand(false, isWritten: false)}, {Operand(false, isWritten: true)}",
            < 11 => $"{Pick("clr com inc dec neg adc sbc tst ror rol asr asl")}{size} {Operand(isByte, isWritten: true)}",
            11 => $"{Pick($"swab sxt xor\t{register},")} {Operand(false, isWritten: true)}",
            < 15 => $"{Pick("mul div ash ashc")} {Operand(false, isWritten: false)}, {register}",
            < 17 => $"{Branches[random.Next(Branches.Length)]} {done}\ncom r0",
            17 => Pick("nop clc clv clz cln ccc sec sev sez sen scc .word\t243 .word\t266 bpt iot emt\t17 trap\t377"),
            18 => $".word {Pick("100 4003 7000 75400 107000 210")}",
            _ => Transfer(done, register),
        };
    }

    private string Transfer(string done, string register) => random.Next(7) switch
    {
        0 => $"br 2$\n1$: inc r5\nbr {done}\n2$: sob r{random.Next(5)}, 1$",
        1 => $"jsr {register}, 1$\nbr {done}\n1$: com {(register == "r0" ? "r1" : "r0")}\nrts {register}",
        2 => $"mov #1$, {register}\njsr pc, ({register})+\nbr {done}\n1$: mov (sp), r3\nrts pc",
        3 => $"mov #{done}, -(sp)\n{Pick("jmp\t@(sp)+ mov\t(sp)+,pc jsr\tpc,@(sp)+")}\ncom r0",
        4 => $"mov #{Octal(random.Next(256) & ~0x10)}, -(sp)\nmov #{done}, -(sp)\n{Pick("rti rtt")}\ncom r0",
        5 => $"jmp {Pick($"@#1001 @#164000 {done} 2(pc)")}\ncom r0",
        _ => $"{Pick("bis bic bisb bicb mov movb")} #{Octal(random.Next(256) & ~0x10)}, @#177776",
    };

    private string Operand(bool isByte, bool isWritten)
    {
        var cell = $"data+{Octal((2 * random.Next(16, 48)) + (isByte ? random.Next(2) : 0))}";
        var pointer = $"table+{Octal(2 * random.Next(4, 12))}";
        var number = random.Next(7);
        var name = number == 6 ? "sp" : $"r{number}";
        if (number < 6 && random.Next(12) == 0)
        {
            cell = Pick("data+41 164000");
        }

        return random.Next(15) switch
        {
            < 3 => number == 6 && isWritten ? "r0" : name,
            3 => Through(number, cell, $"({name})"),
            4 => Through(number, cell, $"({name})+"),
            5 => Through(number, cell, $"-({name})"),
            6 => Through(number, cell, $"{Pick("2 -4 10")}({name})"),
            7 => ThroughTable(number, pointer, $"@({name})+"),
            8 => ThroughTable(number, pointer, $"@-({name})"),
            9 => ThroughTable(number, pointer, $"@{Pick("2 -4")}({name})"),
            10 => $"#{Number}",
            11 => $"@#{cell}",
            12 => cell,
            13 => $"@{pointer}",
            _ => isWritten ? cell : Pick("pc (pc) @#177776"),
        };
    }

    /// <summary>Points a register at the data. Both operands may share one, unless it must point at the table.</summary>
    private string Through(int register, string cell, string operand)
    {
        if (pointers.Contains(register))
        {
            return cell;
        }

        registers[register] = register == 6 ? "data+100" : cell;
        return operand;
    }

    private string ThroughTable(int register, string pointer, string operand)
    {
        if (register == 6 || registers[register].StartsWith("data", StringComparison.Ordinal) || registers[register] == "164000")
        {
            return $"@{pointer}";
        }

        pointers.Add(register);
        registers[register] = pointer;
        return operand;
    }
}
