using AsmDsl.Machines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.MachineGenerator;

/// <summary>Derives each family's public C# types from its description, while AsmDsl itself is built.</summary>
[Generator(LanguageNames.CSharp)]
internal sealed class FamilyGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context) =>
        context.RegisterSourceOutput(context.CompilationProvider.Select((compilation, _) => compilation.AssemblyName), Generate);

    private static void Generate(SourceProductionContext output, string? assembly)
    {
        foreach (var machines in MachineCatalogue.All.GroupBy(machine => machine.Family))
        {
            var family = new Family(machines.Key, [.. machines]);
            if (assembly == "AsmDsl.Building")
            {
                output.AddSource($"{family.Name}Builder.g.cs", new BuilderWriter(family).Write());
                output.AddSource($"{family.Name}Operands.g.cs", new OperandWriter(family).Write());
            }
            else
            {
                output.AddSource($"{family.Name}Simulator.g.cs", SimulatorWriter.Write(family));
            }
        }

        if (assembly == "AsmDsl.Runtime")
        {
            output.AddSource("KnownWords.g.cs", KnownWordsWriter.Write(MachineCatalogue.All));
        }
    }
}
