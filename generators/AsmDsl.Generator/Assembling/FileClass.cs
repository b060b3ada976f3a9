using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using AsmDsl.MachineGenerator;
using AsmDsl.Machines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Assembling;

/// <summary>A class whose program is some files.</summary>
/// <param name="Plan">Its files and machine.</param>
/// <param name="Program">Null if the plan has nothing that can be assembled.</param>
/// <param name="Declaration">Null if the class cannot be made.</param>
internal sealed record FileClass(ProgramPlan Plan, AssembledProgram? Program, ClassDeclaration? Declaration)
{
    public static FileClass Of(ProgramPlan plan, AssembledProgram? program, IEnumerable<ClassDeclaration> declarations) =>
        new(plan, program, plan.Implied ?? declarations.FirstOrDefault(declaration => declaration.FullName == plan.ClassName));

    /// <summary>Every error that stops the class from working, whether it is in a file or in C#.</summary>
    public EquatableArray<Finding> FindErrors() => ErrorsWith(Bind());

    /// <param name="pathMap">Applies the compiler's path map, so that the output does not depend on where the project is.</param>
    public GeneratedClass Generate(SourceReferenceResolver? pathMap)
    {
        var model = Bind();
        var errors = ErrorsWith(model);
        if (model is null)
        {
            return new GeneratedClass(null, errors);
        }

        var isSound = Program is not null && errors.Count == 0;
        var image = isSound ? UserMachines.WriteImage(Program!.Program.Image, path => pathMap?.NormalizePath(path, null) ?? path) : null;
        return new GeneratedClass(ClassWriter.Write(model with { Image = image }), errors);
    }

    /// <summary>Starts the analysis that the analyzer will ask for, on another thread.</summary>
    /// <remarks>
    /// From the generators to the first method body, the compiler keeps one processor busy and leaves the rest idle.
    /// Nothing waits for this: if it fails or is too late, the analyzer does the work and meets the failure itself.
    /// </remarks>
    public void AnalyzeAhead(CancellationToken cancellation)
    {
        if (Program is { } program)
        {
            _ = Task.Run(() => program.Analyze(Declaration?.Members ?? [], cancellation), cancellation);
        }
    }

    private ClassModel? Bind()
    {
        if (Declaration is null)
        {
            return null;
        }

        var labels = Program is null ? null : ProgramLabels.Of(Program.Program);
        var binder = new ClassBinder(Declaration, Program?.Program.Machine, labels);
        if (Program is not null)
        {
            binder.AddAnnotated(Program);
        }

        return binder.Bind(Plan.Machine is { } machine ? Family.NameOf(machine.Family) : null);
    }

    private EquatableArray<Finding> ErrorsWith(ClassModel? model) =>
        [.. Declaration?.Findings ?? [], .. Plan.Findings, .. Program?.Errors ?? [], .. model?.Findings ?? []];
}
