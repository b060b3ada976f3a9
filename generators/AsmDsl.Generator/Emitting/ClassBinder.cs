using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Reporting;
using AsmDsl.Linking;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Emitting;

/// <summary>Ties a class's members to its program's labels, and reports those that cannot be made.</summary>
/// <param name="declaration">The class.</param>
/// <param name="program">Its program, if there is one.</param>
/// <param name="earlier">The errors that have been found so far.</param>
internal sealed class ClassBinder(ClassDeclaration declaration, LinkedProgram? program, IEnumerable<Finding> earlier)
{
    private readonly List<Finding> findings = [.. declaration.Findings, .. earlier];
    private readonly List<RoutineMember> routines = [];
    private readonly List<DataMember> data = [];
    private readonly HashSet<string> overloads = [];
    private readonly HashSet<string> methodNames = [];
    private readonly HashSet<string> otherNames = [CSharpNames.Labels, declaration.Name];
    private IReadOnlyList<string> summary = [];

    /// <summary>Adds the members that the program's comments ask for. One that C# declares too is left to C#.</summary>
    public ClassBinder AddAnnotated(AssembledProgram? assembled)
    {
        if (assembled is not null)
        {
            summary = assembled.Annotations.Summary;
            otherNames.UnionWith(declaration.TakenNames);
            foreach (var routine in assembled.Annotations.Routines.Where(routine => !IsDeclared(routine.Signature.Name)))
            {
                Add(routine, assembled);
            }

            foreach (var item in assembled.Annotations.Data)
            {
                Add(item, assembled);
            }
        }

        return this;
    }

    /// <param name="family">The machine's family, if it is known.</param>
    /// <param name="paths">Applies the compiler's path map, so that the output does not depend on where the project is.</param>
    public GeneratedClass Generate(string? family, SourceReferenceResolver? paths)
    {
        if (!declaration.CanBeExtended)
        {
            return new GeneratedClass(null, [.. findings]);
        }

        routines.AddRange(declaration.Members.OfType<DeclaredRoutine>().Select(Bind));
        data.AddRange(declaration.Members.OfType<DeclaredData>().Select(Bind));
        var hasRoomForLabels = declaration.Name != CSharpNames.Labels && !declaration.TakenNames.Contains(CSharpNames.Labels);
        if (!hasRoomForLabels)
        {
            findings.Add(new Finding(Rules.BadName, declaration.Location, "the name Labels is needed for the class that holds the program's labels; choose another"));
        }

        var image = program is null || findings.Count > 0 ? null : ImageWriter.Write(program.Image, path => paths?.NormalizePath(path, null) ?? path);
        var model = new ClassModel(declaration, family, hasRoomForLabels ? program?.Image.Symbols ?? [] : null, image, summary, routines, data);
        return new GeneratedClass(ClassWriter.Write(model), [.. findings]);
    }

    private bool IsDeclared(string name) => declaration.Members.Any(member => member.Name == name);

    private void Add(RoutineAnnotation routine, AssembledProgram assembled)
    {
        var (name, parameters, _) = routine.Signature;
        if (otherNames.Contains(name) || !overloads.Add($"{name}({string.Join(",", parameters.Select(parameter => parameter.Type))})"))
        {
            findings.Add(new Finding(Rules.BadName, assembled.Locate(routine.Span.Location), $"{WhyTaken(name)}; give this routine another name"));
            return;
        }

        methodNames.Add(name);
        routines.Add(new RoutineMember(null, routine.Signature, routine.Label));
    }

    private void Add(DataAnnotation item, AssembledProgram assembled)
    {
        var name = item.Name ?? (item.Label.Symbol is { } symbol ? CSharpNames.Pascal(symbol.Name) : null);
        if (name is null || IsDeclared(name))
        {
            return;
        }

        string[] reserved = [name, $"get_{name}", $"set_{name}"];
        if (Array.Find(reserved, wanted => otherNames.Contains(wanted) || methodNames.Contains(wanted)) is { } taken)
        {
            var message = $"{WhyTaken(taken)}; write another name for this property after its type";
            findings.Add(new Finding(Rules.BadName, assembled.Locate(item.Span.Location), message));
            return;
        }

        otherNames.UnionWith(reserved);
        var type = item.Length is null ? MemberWriter.Spell(item.Type) : $"global::AsmDsl.DataView<{MemberWriter.Spell(item.Type)}>";
        var setter = item.Length is null && item.Type != CarriedType.String ? "set" : null;
        data.Add(new DataMember($"public {type} {CSharpNames.Escape(name)}", IsDeclared: false, item.Type, item.Length, "get", setter, item.Label));
    }

    private string WhyTaken(string name) =>
        name == declaration.Name ? $"'{name}' is the name of the class, which C# allows no member to have" : $"{declaration.Name} already has a member '{name}'";

    private RoutineMember Bind(DeclaredRoutine routine)
    {
        if (routine.Parameters is not { } parameters)
        {
            return new RoutineMember(routine.Header, null, new AnnotatedLabel(null, SourceLocation.None, []));
        }

        var signature = new Signature(routine.Name, [.. parameters.Select(parameter => parameter.Value)], routine.Result?.Value);
        if (program is not null && SignatureRules.Check(program.Machine, signature) is { } mistake)
        {
            findings.Add(new Finding(mistake.Problem, (mistake.Index < parameters.Count ? parameters[mistake.Index] : routine.Result)?.Location ?? routine.Location));
        }

        return new RoutineMember(routine.Header, signature, FindLabel(routine, "Routine"));
    }

    private DataMember Bind(DeclaredData item)
    {
        var label = FindLabel(item, "AsmData");
        if (program is not null && item.Type is not null && SignatureRules.CheckData(program.Machine, item.Type, item.Length, label.Symbol) is { } problem)
        {
            findings.Add(new Finding(problem, item.Location));
        }

        return new DataMember(item.Header, IsDeclared: true, item.Type, item.Length, item.Getter, item.Setter, label);
    }

    private AnnotatedLabel FindLabel(DeclaredMember member, string attribute)
    {
        if (program is null)
        {
            return new AnnotatedLabel(null, SourceLocation.None, []);
        }

        var (image, name) = (program.Image, member.Label ?? member.Name);
        var symbol = member.FindLabel(image);
        if (symbol is not null && SignatureRules.CheckLabel(program.Machine, symbol, member is DeclaredData) is { } problem)
        {
            findings.Add(new Finding(problem, member.Location));
        }
        else if (symbol is null && !program.Modules.Any(module => module.IsIncomplete))
        {
            var hint = Spelling.Suggest(name, image.Symbols.Select(other => other.Name)) is { Length: > 0 } close ? close
                : $"; define it, or name another as in [{attribute}(\"label\")]";
            findings.Add(new Finding(Rules.UnboundMember, member.Location, $"the program has no label '{name}'{hint}"));
        }

        var place = symbol is { Space: { } space } ? image.SourceMap.Find(space, (ulong)symbol.Value)?.Location : null;
        return new AnnotatedLabel(symbol, place ?? SourceLocation.None, []);
    }
}
