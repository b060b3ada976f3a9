using System.Reflection;
using System.Runtime.CompilerServices;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Tests.Building;

public class EveryFormTests
{
    public static TheoryData<string> Ids => [.. MachineCatalogue.Ids];

    [Theory]
    [MemberData(nameof(Ids))]
    public void BuilderAndTextGiveTheSameCells(string id)
    {
        var machine = MachineCatalogue.Find(id)!;
        var type = typeof(ProgramBuilder).Assembly.GetType($"AsmDsl.{machine.Family}.{machine.Family}Builder", throwOnError: true)!;
        var methods = type.GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            .Where(method => !IsFallback(method))
            .ToLookup(method => KeyOf(type, id, method), StringComparer.OrdinalIgnoreCase);
        var (samples, problems) = (new Samples(machine), new List<string>());
        foreach (var form in machine.Instructions.Forms.Where(form => !form.IsTextOnly))
        {
            var hasAssembled = false;
            foreach (var operands in samples.For(form))
            {
                // In some dialects a label on the line before would become the operand of a sibling form.
                var isLabelled = !form.TakesLineLabel && !(machine.Dialect.LoneLabelsNameDirectives && machine.Instructions.Find(form.Mnemonic)![0].TakesLineLabel);
                var label = isLabelled ? Samples.Label + ":\n"
                    : form.TakesLineLabel ? operands[0].Text + (machine.Dialect.HasBareLabels ? string.Empty : ":")
                    : string.Empty;
                var mnemonic = form.MnemonicWith(form.Suffix is null ? string.Empty : operands[0].Text);
                var text = $"{label} {mnemonic}{(form.Operands is [FlagOperand, ..] ? "" : " ")}{Samples.Write(form, operands)}\n";
                var builder = (ProgramBuilder)Activator.CreateInstance(type, id)!;
                if (isLabelled)
                {
                    builder.Recording.Add(AsmDsl.Building.CallKind.Label, string.Empty, string.Empty, 1, [new AsmLabel(Samples.Label)]);
                }

                var expected = Outcome(diagnostics => Toolchain.Build(machine, [SourceDecoder.FromText("text", text)], diagnostics));
                var actual = Samples.Invoke(methods[form.MethodName ?? form.Mnemonic], builder, form, operands) is null
                    ? "no method"
                    : Outcome(diagnostics => builder.Recording.Assemble(machine, diagnostics));
                hasAssembled |= !expected.Contains("ASM", StringComparison.Ordinal);

                // The builder has the directives of its family's first id, which another id's text may spell otherwise.
                var isOnlyInBuilder = form.Kind == FormKind.Directive && expected == Rules.UnknownInstruction.Id;
                if (expected != actual && !isOnlyInBuilder)
                {
                    problems.Add($"{text.ReplaceLineEndings(" ")}: text gives {expected}, the builder {actual}");
                }
            }

            // A directive may need a context that one line does not give it.
            if (!hasAssembled && form.Kind != FormKind.Directive)
            {
                problems.Add($"{form}: no sample assembles, so nothing was compared");
            }
        }

        Assert.True(problems.Count == 0, $"{problems.Count} differences:\n{string.Join('\n', problems.Take(12))}");
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void EachTypedRegisterIsTheOneOfItsName(string id)
    {
        var machine = MachineCatalogue.Find(id)!;
        var image = new ProgramImage(Toolchain.Build(machine, [SourceDecoder.FromText("text", string.Empty)], new DiagnosticBag()).Image);
        var type = typeof(Simulator).Assembly.GetType($"AsmDsl.{machine.Family}.{machine.Family}Simulator", throwOnError: true)!;
        var simulator = (Simulator)Activator.CreateInstance(type, image, null)!;
        var view = type.GetProperty("Registers")!.GetValue(simulator)!;
        foreach (var register in machine.Registers.All.Where(register => register is { Role: AsmDsl.Semantics.RegisterRole.General, Width: > 8 }))
        {
            var name = string.Concat(register.Name.Where(char.IsLetterOrDigit));
            var property =
                view.GetType().GetProperty(char.IsDigit(name[0]) ? "R" + name : name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase)!;
            simulator.SetRegister(register.Name, 100 + register.Slot);
            Assert.Equal($"{100 + register.Slot}", $"{property.GetValue(view)}");
        }
    }

    private static string Outcome(Func<DiagnosticBag, LinkedProgram> assemble)
    {
        var diagnostics = new DiagnosticBag();
        var image = new ProgramImage(assemble(diagnostics).Image);
        return diagnostics.HasErrors
            ? string.Join(' ', diagnostics.Sorted().Where(found => found.Severity == AssemblySeverity.Error).Select(found => found.Id).Order())
            : string.Join(' ', image.Segments.Select(segment => $"{segment.Address:X}:[{string.Join(',', segment.GetUnits().Select(unit => $"{unit:X}"))}]"))
                + $" entry {image.Entry} {string.Join(',', image.Symbols.OrderBy(symbol => symbol.Key))}";
    }

    /// <summary>Whether a method is only another way to pass the operands of one that is tried here.</summary>
    private static bool IsFallback(MethodInfo method) =>
        method.CustomAttributes.Any(attribute => attribute.AttributeType.Name == nameof(OverloadResolutionPriorityAttribute));

    /// <summary>The mnemonic or method name under which a method records its call.</summary>
    private static string KeyOf(Type type, string id, MethodInfo method)
    {
        var builder = (ProgramBuilder)Activator.CreateInstance(type, id)!;
        builder.Recording.Locate = _ => new Nowhere();
        method.Invoke(builder, [.. method.GetParameters().Select(parameter => parameter.IsOptional ? Type.Missing : Blank(parameter.ParameterType))]);
        return builder.Recording.Calls is [var only] ? only.Key.Split(' ')[^1] : string.Empty;

        static object Blank(Type type) => type == typeof(string) ? string.Empty
            : type.IsInterface || type.IsArray ? Array.CreateInstance(type.GetElementType() ?? type.GenericTypeArguments[0], 0)
            : RuntimeHelpers.GetUninitializedObject(type.GetElementType() ?? type);
    }

    /// <summary>A site such as the compiler gives, with which a builder records blank operands without looking at them.</summary>
    private sealed class Nowhere : AsmDsl.Building.CallSite
    {
        public override SourceLocation Locate(int start, int length) => SourceLocation.None;
    }
}
