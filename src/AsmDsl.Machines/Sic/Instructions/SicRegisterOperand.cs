using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>A register in a format 2 instruction.</summary>
internal sealed class SicRegisterOperand(SicCpu cpu, string name, string summary) : RegisterOperand(name, 4, cpu.Names, summary)
{
    public override object? Read(Scanner scanner)
    {
        var register = base.Read(scanner) ?? ReadFirstLetter(scanner);
        SicDialect.SkipToComma(scanner);
        return register;
    }

    public override object Bind(Layout layout, Argument argument) =>
        base.Bind(layout, argument.Payload is SicShortOperand shortened ? shortened.Report(layout, argument) : argument);

    /// <summary>SicTools reads one letter of the last register's name, and takes the rest for a comment. So <c>T3</c> is T.</summary>
    private SicShortOperand? ReadFirstLetter(Scanner scanner)
    {
        var start = scanner.Position;
        var length = scanner.NameLength();
        if (cpu.Model != SicModel.SicTools || length < 2 || scanner.Peek(length) == ',')
        {
            return null;
        }

        var letter = new Scanner(scanner.Dialect, new SourceText(scanner.Source.Path, scanner.Text.Substring(start, 1)));
        if (letter.ReadRegister(Class) is not { } register)
        {
            return null;
        }

        scanner.Position += length;
        return new SicShortOperand(register, scanner.SpanFrom(start + 1));
    }
}
