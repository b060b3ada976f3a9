using System.Text;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>Writes decoded instructions as text in the machine's dialect.</summary>
/// <param name="machine">The machine.</param>
/// <param name="labelAt">Names an address, or returns null to have it written as a number.</param>
/// <param name="integers">The pool that the handles in unbounded fields refer to.</param>
internal sealed class Disassembler(Machine machine, Func<long, string?>? labelAt = null, IntegerPool? integers = null)
{
    private readonly Form[] preferred =
        [.. machine.Instructions.Forms.Where(form => form.IsPreferred), .. machine.Instructions.Executable];

    /// <summary>A disassembler that uses an image's labels and large integers.</summary>
    public static Disassembler For(Image image)
    {
        var labels = image.Symbols.Where(symbol => symbol.Space == image.Machine.CodeSpace).ToLookup(symbol => symbol.Value);
        return new Disassembler(image.Machine, address => labels[address].FirstOrDefault()?.Name, new IntegerPool(image.LargeIntegers));
    }

    /// <summary>Decodes the instruction at an address as people would write it: by a preferred alias, where one matches.</summary>
    public DecodedInstruction? Decode(ulong address, Func<ulong, ulong> readUnit) =>
        new Decoder(machine.Instructions, readUnit).Decode(address, preferred);

    public string Format(DecodedInstruction instruction)
    {
        var operands = new StringBuilder();
        Append(operands, instruction, instruction.Form, instruction.Fields);
        var suffix = instruction.Form.Suffix?.TextOf((long)instruction.Fields[0].Raw);
        return instruction.Form.WithMnemonic(operands.ToString(), suffix ?? string.Empty);
    }

    public string FormatAddress(long address) => labelAt?.Invoke(address) ?? machine.Dialect.FormatHex((ulong)address);

    public string FormatNumber(long value, bool isUnbounded = false) =>
        machine.Dialect.FormatNumber(isUnbounded && integers is not null ? integers.Decode((ulong)value) : value);

    public string FormatHex(ulong value) => machine.Dialect.FormatHex(value);

    private void Append(StringBuilder text, DecodedInstruction instruction, Template template, DecodedField[] fields)
    {
        foreach (var part in template.Syntax.Parts)
        {
            if (part.Operand is null)
            {
                text.Append(part.Text);
                continue;
            }

            var field = fields[template.IndexOf(part.Operand)];
            switch (part.Operand)
            {
                case ModeOperand:
                    Append(text, instruction, field.Mode!, field.Parts!);
                    break;
                case RegisterOperand register and not SuffixOperand:
                    text.Append(register.NameIn(field.Raw));
                    break;
                case ValueOperand value:
                    var site = instruction.SiteOf(field);
                    text.Append(value.FormatAt(value.Decode(field.Raw, site), site, this));
                    break;
                case FlagOperand flag when field.Raw != 0:
                    text.Append(flag.Text);
                    break;
            }
        }
    }
}
