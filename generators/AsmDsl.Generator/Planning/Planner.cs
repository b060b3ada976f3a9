using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Generator.Planning;

/// <summary>Decides which files make which classes, from annotations, item metadata and <c>[AsmProgram]</c>.</summary>
internal static class Planner
{
    public static IEnumerable<ProgramPlan> Plan(ProjectFiles project, IReadOnlyList<ClassDeclaration> declarations)
    {
        var bound = declarations.Where(declaration => declaration.Files.Count > 0).Select(declaration => PlanDeclared(project, declaration)).ToList();
        var rootNamespace = CSharpNames.NamespaceParts(project.Settings.RootNamespace);
        var classes = project.All
            .Where(file => file.Machine is not null || file.Class is not null)
            .GroupBy(file => string.Join(".", NameOf(file, rootNamespace)))
            .Where(files => files.Any(file => file.Machine is not null));
        foreach (var files in classes)
        {
            if (!declarations.Any(declaration => declaration.FullName == files.Key))
            {
                yield return PlanAnnotated([.. files], rootNamespace);
            }
            else if (files.FirstOrDefault(file => !bound.Exists(plan => plan.ClassName == files.Key && plan.Files.Contains(file.Source))) is { } stray)
            {
                var message = $"this file makes the class {files.Key}, which C# declares too; name the file in that [AsmProgram], or give it another @class";
                yield return new ProgramPlan(string.Empty, null, null, [], [new Finding(Rules.BadName, (stray.Class ?? stray.Machine)!.Location, message)]);
            }
        }

        foreach (var plan in bound)
        {
            yield return plan;
        }
    }

    /// <summary>Finds a machine, or reports that there is none of that id.</summary>
    public static Machine? FindMachine(Written id, List<Finding> findings)
    {
        var machine = MachineCatalogue.Find(id.Text);
        if (machine is null)
        {
            var message = id.Text.Length == 0
                ? $"the machine's id is missing; the machines are {string.Join(", ", MachineCatalogue.Ids)}"
                : MachineCatalogue.DescribeUnknown(id.Text);
            findings.Add(new Finding(Rules.UnknownMachine, id.Location, message));
        }

        return machine;
    }

    private static string[] NameOf(ProjectFile file, string[] rootNamespace) => file.Class?.Text.Split('.') switch
    {
        { Length: > 1 } qualified => qualified,
        [var name] => [.. rootNamespace, name],
        _ => [.. rootNamespace, DefaultName(file)],
    };

    private static string DefaultName(ProjectFile file) => CSharpNames.Pascal(FilePaths.Stem(file.Source.FullPath)) + "Program";

    private static ProgramPlan PlanAnnotated(List<ProjectFile> files, string[] rootNamespace)
    {
        var findings = new List<Finding>();

        // Files are linked because @class says so, never because they happen to have one name.
        var unnamed = files.FindAll(file => file.Class is null);
        foreach (var namesake in unnamed.Skip(1))
        {
            var message = $"{unnamed[0].Source.Path} already makes the class {DefaultName(namesake)}; give this file its own name with @class";
            findings.Add(new Finding(Rules.BadName, namesake.Machine!.Location, message));
            files.Remove(namesake);
        }

        var first = files[0];
        var name = NameOf(first, rootNamespace);
        var location = (first.Class ?? first.Machine)!.Location;
        var isValid = Array.TrueForAll(name, CSharpNames.IsIdentifier) && name.Sum(part => part.Length + 1) <= SignatureRules.LongestName + DefaultName(first).Length;
        if (!isValid)
        {
            var message = $"'{first.Class?.Text ?? DefaultName(first)}' cannot be the name of a C# class; use up to {SignatureRules.LongestName} letters, digits and "
                + $"underscores, as in @class {DefaultName(first)}";
            findings.Add(new Finding(Rules.BadName, location, message));
        }

        var machine = ChooseMachine([.. files.Select(file => file.Machine).OfType<Written>()], findings);
        return new ProgramPlan(
            string.Join(".", name), isValid ? ClassDeclaration.Named(name, location) : null, machine, [.. files.Select(file => file.Source)], [.. findings]);
    }

    private static ProgramPlan PlanDeclared(ProjectFiles project, ClassDeclaration declaration)
    {
        var findings = new List<Finding>();
        var files = declaration.Files.Select(name => FindFile(project, name, findings)).OfType<ProjectFile>().Distinct().ToList();
        var areAllThere = findings.Count == 0;
        List<Written> ids = declaration.Machine is { } given ? [given] : [.. files.Select(file => file.Machine).OfType<Written>()];
        if (ids.Count == 0 && areAllThere)
        {
            var message = $"say which machine {declaration.Files[0].Text} is for, with Machine = \"id\"; the machines are {string.Join(", ", MachineCatalogue.Ids)}";
            findings.Add(new Finding(Rules.UnknownMachine, declaration.Location, message));
        }

        var machine = ChooseMachine(ids, findings);
        return new ProgramPlan(declaration.FullName, null, machine, areAllThere ? [.. files.Select(file => file.Source)] : [], [.. findings]);
    }

    private static ProjectFile? FindFile(ProjectFiles project, Written name, List<Finding> findings)
    {
        var found = project.FindNamed(name.Text, name.Location.GetLineSpan().Path);
        if (found is [var only])
        {
            return only;
        }

        var close = Spelling.Suggest(FilePaths.Name(name.Text), project.All.Select(file => FilePaths.Name(file.Source.FullPath)));
        var message = found.Count > 1
            ? $"'{name.Text}' could be {string.Join(" or ", found.Select(file => file.Source.Path))}; give its path from the project's folder"
            : $"'{name.Text}' is not among the project's additional files; if it exists, add <AdditionalFiles Include=\"{name.Text}\" /> to the project{close}";
        findings.Add(new Finding(Rules.MissingFile, name.Location, message));
        return null;
    }

    private static Machine? ChooseMachine(List<Written> ids, List<Finding> findings)
    {
        Machine? chosen = null;
        var before = findings.Count;
        foreach (var id in ids)
        {
            if (FindMachine(id, findings) is { } machine && (chosen ??= machine) != machine)
            {
                var message = $"this file is for {machine.Id}, but it is linked with a file for {chosen.Id}; the files of one class need one machine";
                findings.Add(new Finding(Rules.UnknownMachine, id.Location, message));
            }
        }

        return findings.Count == before ? chosen : null;
    }
}
