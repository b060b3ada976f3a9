using System.Runtime.CompilerServices;
using System.Text;
using AsmDsl.Describing;
using AsmDsl.Generator.Emitting;
using AsmDsl.MachineGenerator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Generator.Describing;

/// <summary>The C# of a described machine: its builder, operands and simulator class, and the class that holds its description.</summary>
internal sealed class MachineClasses
{
    /// <summary>The constants in which the description is kept. Those of compiled libraries are read by later versions too.</summary>
    public const string NameConstant = "FileName", TextConstant = "Text";

    private static readonly ConditionalWeakTable<DescribedMachine, MachineClasses> Known = new();

    private SyntaxTree[]? trees;

    private MachineClasses(DescribedMachine machine)
    {
        Family = new Family(machine.Family, [machine]) { IsUsers = true };
        Files =
        [
            File("Machine", WriteDescription(machine)),
            File("Builder", new BuilderWriter(Family).Write()),
            File("Operands", new OperandWriter(Family).Write()),
            File("Simulator", SimulatorWriter.Write(Family)),
        ];

        GeneratedFile File(string part, string text) => new($"{Family.Name}.{part}{GeneratedCode.MachineSuffix}", text);
    }

    public Family Family { get; }

    public IReadOnlyList<GeneratedFile> Files { get; }

    public static MachineClasses Of(DescribedMachine machine) => Known.GetValue(machine, key => new MachineClasses(key));

    /// <summary>The files as the compiler will have them. A generator is not shown its own output, and <c>Define</c> needs these.</summary>
    public IEnumerable<SyntaxTree> Parse(ParseOptions options)
    {
        var parsed = trees;
        if (parsed is null || parsed[0].Options != options)
        {
            parsed = [.. Files.Select(file => ParseFile(file, (CSharpParseOptions)options))];
            trees = parsed;
        }

        return parsed;
    }

    private static SyntaxTree ParseFile(GeneratedFile file, CSharpParseOptions options) =>
        CSharpSyntaxTree.ParseText(SourceText.From(file.Text, Encoding.UTF8), options, GeneratedCode.PathOf(file.HintName));

    private string WriteDescription(DescribedMachine machine)
    {
        const string Hidden = "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";
        var code = new CodeFile(Family);
        code.Summary($"The machine {Family.IdList}. {CodeFile.Sentence(machine.Summary)}");
        code.Open("static", $"class {Family.Name}Machine");
        code.Summary("The name of the file that describes it.").Line(Hidden);
        code.Line($"public const string {NameConstant} = {CSharpNames.Quote(machine.Source.Path)};");
        code.Summary("The text of that file.").Line(Hidden);
        code.Line($"public const string {TextConstant} = {CSharpNames.Quote(machine.Source.Text)};");
        code.Summary("The description, with which <see cref=\"Assembler\"/> assembles text for this machine at run time.");
        code.Line($"public static MachineDescription Description {{ get; }} = MachineDescription.Parse({TextConstant}, {NameConstant});");
        return code.Close().ToString();
    }
}
