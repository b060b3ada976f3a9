using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Describing;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.Text;

namespace AsmDsl.Generator.Planning;

/// <summary>Decides which files make which classes, from annotations, item metadata and <c>[AsmProgram]</c>.</summary>
internal static class Planner
{
    /// <summary>The plans of the classes that annotations ask for, and then of those that C# declares with files.</summary>
    public static IEnumerable<ProgramPlan> Plan(ProjectFiles project, IReadOnlyList<ClassDeclaration> declarations)
    {
        var declaredPlans = declarations
            .Where(declaration => declaration.Files.Count > 0)
            .Select(declaration => PlanDeclared(project, declaration))
            .ToList();
        var rootNamespace = CSharpNames.NamespaceParts(project.Settings.RootNamespace);
        var annotatedClasses = project.All
            .Where(file => file.Machine is not null || file.Class is not null)
            .GroupBy(file => string.Join(".", NameOf(file, rootNamespace)))
            .Where(files => files.Any(file => file.Machine is not null));

        var plans = new List<ProgramPlan>();
        foreach (var files in annotatedClasses)
        {
            var className = files.Key;
            if (!declarations.Any(declaration => declaration.FullName == className))
            {
                plans.Add(PlanAnnotated([.. files], rootNamespace, project.Machines.Scope));
                continue;
            }

            var bound = declaredPlans.Where(plan => plan.ClassName == className).SelectMany(plan => plan.Files).ToList();
            if (files.FirstOrDefault(file => !bound.Contains(file.Source)) is { } leftOut)
            {
                plans.Add(PlanClash(leftOut, className));
            }
        }

        return [.. plans, .. declaredPlans];
    }

    /// <summary>The plan of a class whose <c>[AsmProgram]</c> names files.</summary>
    public static ProgramPlan PlanDeclared(ProjectFiles project, ClassDeclaration declaration)
    {
        var findings = new List<Finding>();
        var files = declaration.Files.Select(name => FindFile(project, name, findings)).OfType<ProjectFile>().Distinct().ToList();
        var areAllThere = findings.Count == 0;
        var scope = project.Machines.Scope;
        List<Written> ids = declaration.Machine is { } given ? [given] : MachineIds(files);
        if (ids.Count == 0 && areAllThere)
        {
            var message = $"say which machine {declaration.Files[0].Text} is for, with Machine = \"id\"; {scope.Choices}";
            findings.Add(new Finding(Rules.UnknownMachine, declaration.Location, message));
        }

        var machine = ChooseMachine(ids, scope, findings);
        EquatableArray<SourceFile> sources = areAllThere ? [.. files.Select(file => file.Source)] : [];
        return new ProgramPlan(declaration.FullName, null, machine, sources, [.. findings]);
    }

    private static string[] NameOf(ProjectFile file, string[] rootNamespace) => file.Class?.Text.Split('.') switch
    {
        { Length: > 1 } qualified => qualified,
        [var name] => [.. rootNamespace, name],
        _ => [.. rootNamespace, DefaultName(file)],
    };

    private static string DefaultName(ProjectFile file) => MemberNames.Pascal(FilePaths.Stem(file.Source.FullPath)) + "Program";

    private static List<Written> MachineIds(List<ProjectFile> files) => [.. files.Select(file => file.Machine).OfType<Written>()];

    private static ProgramPlan PlanClash(ProjectFile file, string className)
    {
        var message = $"this file makes the class {className}, which C# declares too; "
            + "name the file in that [AsmProgram], or give it another @class";
        var clash = new Finding(Rules.BadName, (file.Class ?? file.Machine)!.Location, message);
        return new ProgramPlan(string.Empty, null, null, [], [clash]);
    }

    private static ProgramPlan PlanAnnotated(List<ProjectFile> files, string[] rootNamespace, MachineScope scope)
    {
        var findings = new List<Finding>();

        // Files are linked because @class says so, never because they happen to have one name.
        var unnamed = files.FindAll(file => file.Class is null);
        foreach (var namesake in unnamed.Skip(1))
        {
            var message = $"{unnamed[0].Source.Path} already makes the class {DefaultName(namesake)}; "
                + "give this file its own name with @class";
            findings.Add(new Finding(Rules.BadName, namesake.Machine!.Location, message));
            files.Remove(namesake);
        }

        var name = NameOf(files[0], rootNamespace);
        var declaration = Declare(name, files[0], findings);
        var machine = ChooseMachine(MachineIds(files), scope, findings);
        return new ProgramPlan(string.Join(".", name), declaration, machine, [.. files.Select(file => file.Source)], [.. findings]);
    }

    /// <summary>The class that a file asks for, or null if C# does not allow its name.</summary>
    private static ClassDeclaration? Declare(string[] name, ProjectFile file, List<Finding> findings)
    {
        var location = (file.Class ?? file.Machine)!.Location;
        var defaultName = DefaultName(file);
        var isShortEnough = name.Sum(part => part.Length + 1) <= SignatureRules.LongestName + defaultName.Length;
        if (isShortEnough && Array.TrueForAll(name, CSharpNames.IsIdentifier))
        {
            return ClassDeclaration.Named(name, location);
        }

        var message = $"'{file.Class?.Text ?? defaultName}' cannot be the name of a C# class; "
            + $"use up to {SignatureRules.LongestName} letters, digits and underscores, as in @class {defaultName}";
        findings.Add(new Finding(Rules.BadName, location, message));
        return null;
    }

    private static ProjectFile? FindFile(ProjectFiles project, Written name, List<Finding> findings)
    {
        var found = project.FindNamed(name.Text, name.Location.GetLineSpan().Path);
        if (found is [var only])
        {
            return only;
        }

        var message = found.Count > 1 ? DescribeAmbiguous(name.Text, found) : DescribeMissing(name.Text, project);
        findings.Add(new Finding(Rules.MissingFile, name.Location, message));
        return null;
    }

    private static string DescribeAmbiguous(string name, IReadOnlyList<ProjectFile> files) =>
        $"'{name}' could be {string.Join(" or ", files.Select(file => file.Source.Path))}; give its path from the project's folder";

    private static string DescribeMissing(string name, ProjectFiles project)
    {
        var suggestion = Spelling.Suggest(FilePaths.Name(name), project.All.Select(file => FilePaths.Name(file.Source.FullPath)));
        return $"'{name}' is not among the project's additional files; "
            + $"if it exists, add <AdditionalFiles Include=\"{name}\" /> to the project{suggestion}";
    }

    /// <summary>The machine that all the ids name, or null if there is no such machine.</summary>
    private static Machine? ChooseMachine(List<Written> ids, MachineScope scope, List<Finding> findings)
    {
        Machine? chosen = null;
        var doAllAgree = true;
        foreach (var id in ids)
        {
            var machine = scope.Find(id, findings);
            chosen ??= machine;
            doAllAgree &= machine is not null && machine == chosen;
            if (machine is not null && machine != chosen)
            {
                var message = $"this file is for {machine.Id}, but it is linked with a file for {chosen!.Id}; "
                    + "the files of one class need one machine";
                findings.Add(new Finding(Rules.UnknownMachine, id.Location, message));
            }
        }

        return doAllAgree ? chosen : null;
    }
}
