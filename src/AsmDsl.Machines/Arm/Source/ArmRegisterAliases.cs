using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The names that source gives to registers, with <c>.req</c> or <c>RN</c>.</summary>
internal sealed class ArmRegisterAliases(ArmCpu cpu)
{
    private static readonly NameOperand Name = new("name", "the name to forget");

    private readonly RegisterClass[] classes = [cpu.Integer, cpu.Fpu.Single, cpu.Fpu.Double];

    public static void Remove(SourceParser parser)
    {
        if (parser.Require(Name) is { } name)
        {
            parser.RegisterAliases.Set(name.Name, null!);
        }
    }

    /// <summary>Reads a register, and gives it a name.</summary>
    public void Add(SourceParser parser, SourceSpan name)
    {
        var scanner = parser.Scanner;
        scanner.SkipAllBlanks();
        if (classes.Select(scanner.ReadRegister).OfType<RegisterExpr>().FirstOrDefault() is { } register)
        {
            Add(parser, name, register);
            return;
        }

        scanner.Expect("a register");
        parser.Fail(null);
    }

    /// <summary>As in GNU as, a name that already means another register keeps that meaning.</summary>
    public void Add(SourceParser parser, SourceSpan name, RegisterExpr register)
    {
        var text = name.Text;
        var builtIn = classes.Select(each => each.Find(text, 0, text.Length)).OfType<RegisterExpr>().FirstOrDefault();
        if ((builtIn ?? parser.RegisterAliases.Find(text)) is not { } earlier)
        {
            parser.RegisterAliases.Set(text, register);
        }
        else if (earlier.Class != register.Class || earlier.Value != register.Value)
        {
            parser.Diagnostics.Report(Rules.MisleadingSource, name,
                $"'{text}' already means {earlier.Class.NameOf((int)earlier.Value)}, so this line has no effect; choose another name");
        }
    }
}
