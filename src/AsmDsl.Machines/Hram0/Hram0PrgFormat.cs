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
    public override bool Recognizes(string path, byte[] content) => path.EndsWith(".prg", StringComparison.OrdinalIgnoreCase) || content is [(byte)'{', ..];

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        Layout.Run(machine, diagnostics, layout =>
        {
            if (new Hram0PrgReader(machine.Dialect, SourceDecoder.Decode(path, content), layout.Diagnostics).Read() is var (code, data)
                && Split(layout, code) is { } statements)
            {
                statements.ForEach(layout.Add);
                Hram0Variables.Emit(layout, data.Length, data);
            }
        });

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var (image, integers) = (program.Image, new IntegerPool(program.Image.LargeIntegers));
        return Encoding.ASCII.GetBytes($"{{\"code\": [{Cells(program.Machine.CodeSpace)}], \"data\": [{Cells(program.Machine.DataSpace)}]}}\n");

        string Cells(MemorySpace space) => string.Join(
            ", ", Enumerable.Range(0, (int)image.EndOf(space)).Select(at => integers.Decode(image.CellAt(space, (ulong)at)).ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>Splits the code into instructions, or reports the first word that cannot be right.</summary>
    private static List<Statement>? Split(Layout layout, Argument[] code)
    {
        var (forms, statements, starts) = (layout.Machine.Instructions.Executable, new List<Statement>(), new HashSet<long> { code.Length });
        for (var at = 0; at < code.Length; at += 1 + statements[statements.Count - 1].Arguments.Length)
        {
            if (code[at].Number is not (>= 0 and var opcode) || opcode >= forms.Count)
            {
                return Damaged(code[at], $"is not an opcode (0 to {forms.Count - 1})");
            }

            var form = forms[(int)opcode];
            if (at + form.Operands.Count >= code.Length)
            {
                return Damaged(code[at], $"is the opcode of {form}, but the code ends before its operands do");
            }

            var arguments = new Argument[form.Operands.Count];
            Array.Copy(code, at + 1, arguments, 0, arguments.Length);
            statements.Add(new Statement(form, arguments, code[at].Span));
            starts.Add(at);
        }

        foreach (var statement in statements)
        {
            for (var i = 0; i < statement.Arguments.Length; i++)
            {
                var (operand, argument) = (statement.Form.Operands[i], statement.Arguments[i]);
                if (operand is CodeLabelOperand && !starts.Contains(argument.Number ?? -1))
                {
                    return Damaged(argument, $"is the target of {statement.Form.Mnemonic}, but no instruction starts there");
                }

                if (operand is RegisterOperand register)
                {
                    if (argument.Number is not (>= int.MinValue and <= int.MaxValue and var number) || !register.Accepts((ulong)number))
                    {
                        return Damaged(argument, $"is not the number of a register that {statement.Form.Mnemonic} can use here");
                    }

                    statement.Arguments[i] = argument with { Payload = new RegisterExpr(register.Class, (int)number) };
                }
            }
        }

        return statements;

        List<Statement>? Damaged(Argument word, string why)
        {
            layout.Diagnostics.Report(Rules.DamagedObject, word.Span, $"{word.Span.Text} {why}");
            return null;
        }
    }
}
