using System.Globalization;
using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>The <c>.prg</c> file: JSON with the integer arrays <c>code</c> and <c>data</c>.</summary>
internal sealed class Hram0PrgFormat : ObjectFormat
{
    public override bool Recognizes(string path, byte[] content) =>
        path.EndsWith(".prg", StringComparison.OrdinalIgnoreCase) || content is [(byte)'{', ..];

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        Layout.Run(machine, diagnostics, layout =>
        {
            var reader = new Hram0PrgReader(machine.Dialect, SourceDecoder.Decode(path, content), layout.Diagnostics);
            if (reader.Read() is not var (code, data))
            {
                return;
            }

            if (SplitIntoInstructions(layout, code) is { } instructions && CheckOperands(layout, instructions))
            {
                instructions.ForEach(layout.Add);
                Hram0Variables.Emit(layout, data.Length, data);
            }
        });

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var code = ListCells(program.Image, program.Machine.CodeSpace);
        var data = ListCells(program.Image, program.Machine.DataSpace);
        return Encoding.ASCII.GetBytes($"{{\"code\": [{code}], \"data\": [{data}]}}\n");
    }

    private static string ListCells(Image image, MemorySpace space)
    {
        var pool = new IntegerPool(image.LargeIntegers);
        var integers = Enumerable.Range(0, (int)image.EndOf(space)).Select(address => pool.Decode(image.CellAt(space, (ulong)address)));
        return string.Join(", ", integers.Select(integer => integer.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>Null, after a report, if a word cannot be the opcode that it has to be.</summary>
    private static List<Statement>? SplitIntoInstructions(Layout layout, Argument[] code)
    {
        // The table is in order of opcode.
        var forms = layout.Machine.Instructions.Executable;
        var instructions = new List<Statement>();
        var address = 0;
        while (address < code.Length)
        {
            var word = code[address];
            var opcode = word.Number ?? -1;
            if (opcode < 0 || opcode >= forms.Count)
            {
                ReportDamage(layout, word, $"is not an opcode (0 to {forms.Count - 1})");
                return null;
            }

            var form = forms[(int)opcode];
            var arguments = new Argument[form.Operands.Count];
            if (address + arguments.Length >= code.Length)
            {
                ReportDamage(layout, word, $"is the opcode of {form}, but the code ends before its operands do");
                return null;
            }

            Array.Copy(code, address + 1, arguments, 0, arguments.Length);
            instructions.Add(new Statement(form, arguments, word.Span));
            address += 1 + arguments.Length;
        }

        return instructions;
    }

    /// <summary>Turns the numbers of registers into registers. False, after a report, at the first bad register or target.</summary>
    private static bool CheckOperands(Layout layout, List<Statement> instructions)
    {
        var targets = ValidTargets(instructions);
        foreach (var instruction in instructions)
        {
            var mnemonic = instruction.Form.Mnemonic;
            for (var i = 0; i < instruction.Arguments.Length; i++)
            {
                var argument = instruction.Arguments[i];
                switch (instruction.Form.Operands[i])
                {
                    case CodeLabelOperand when !targets.Contains(argument.Number ?? -1):
                        ReportDamage(layout, argument, $"is the target of {mnemonic}, but no instruction starts there");
                        return false;
                    case RegisterOperand operand when AsRegister(operand, argument.Number) is { } register:
                        instruction.Arguments[i] = argument with { Payload = register };
                        break;
                    case RegisterOperand:
                        ReportDamage(layout, argument, $"is not the number of a register that {mnemonic} can use here");
                        return false;
                }
            }
        }

        return true;
    }

    /// <summary>The start of each instruction, and the end of the code, where a program halts.</summary>
    private static HashSet<long> ValidTargets(List<Statement> instructions)
    {
        var address = 0L;
        var targets = new HashSet<long> { address };
        foreach (var instruction in instructions)
        {
            address += 1 + instruction.Arguments.Length;
            targets.Add(address);
        }

        return targets;
    }

    private static RegisterExpr? AsRegister(RegisterOperand operand, long? number) =>
        number is >= int.MinValue and <= int.MaxValue && operand.Accepts((ulong)number.Value)
            ? new RegisterExpr(operand.Class, (int)number.Value)
            : null;

    private static void ReportDamage(Layout layout, Argument word, string why) =>
        layout.Diagnostics.Report(Rules.DamagedObject, word.Span, $"{word.Span.Text} {why}");
}
