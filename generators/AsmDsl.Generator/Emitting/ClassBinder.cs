using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Emitting;

/// <summary>Ties a class's members to its program's labels, and reports those that cannot be made.</summary>
/// <param name="declaration">The class.</param>
/// <param name="machine">The machine that signatures are checked against, if it is known.</param>
/// <param name="labels">Null if the program could not be assembled, or will be on first use.</param>
internal sealed class ClassBinder(ClassDeclaration declaration, Machine? machine, ProgramLabels? labels)
{
    private static readonly AnnotatedLabel NoLabel = new(null, SourceLocation.None, []);

    private readonly List<Finding> findings = [];
    private readonly List<RoutineMember> routines = [];
    private readonly List<DataMember> data = [];
    private readonly HashSet<string> overloads = [];
    private readonly HashSet<string> methodNames = [];
    private readonly HashSet<string> otherNames = [CSharpNames.Labels, declaration.Name];
    private IReadOnlyList<string> summary = [];

    /// <summary>Adds the members that the program's comments ask for. One that C# declares too is left to C#.</summary>
    public void AddAnnotated(AssembledProgram program)
    {
        summary = program.Annotations.Summary;
        otherNames.UnionWith(declaration.TakenNames);
        foreach (var routine in program.Annotations.Routines.Where(routine => !IsDeclared(routine.Signature.Name)))
        {
            Add(routine, program.Locate(routine.Span.Location));
        }

        foreach (var item in program.Annotations.Data)
        {
            Add(item, program.Locate(item.Span.Location));
        }
    }

    /// <summary>Adds the members that C# declares. Returns null if the generator cannot add to the class.</summary>
    /// <param name="family">The machine's family, if it is known.</param>
    public ClassModel? Bind(string? family)
    {
        if (!declaration.CanBeExtended)
        {
            return null;
        }

        routines.AddRange(declaration.Members.OfType<DeclaredRoutine>().Select(Bind));
        data.AddRange(declaration.Members.OfType<DeclaredData>().Select(Bind));
        var hasLabels = !declaration.IsAssembledOnFirstUse && ClaimLabelsName();
        var symbols = hasLabels ? labels?.Image.Symbols ?? [] : null;
        return new ClassModel(declaration, family, symbols, summary, routines, data, findings);
    }

    private bool ClaimLabelsName()
    {
        var isFree = declaration.Name != CSharpNames.Labels && !declaration.TakenNames.Contains(CSharpNames.Labels);
        if (!isFree)
        {
            const string Message = "the name Labels is needed for the class that holds the program's labels; choose another";
            findings.Add(new Finding(Rules.BadName, declaration.Location, Message));
        }

        return isFree;
    }

    private bool IsDeclared(string name) => declaration.Members.Any(member => member.Name == name);

    private void Add(RoutineAnnotation routine, Location location)
    {
        var name = routine.Signature.Name;
        var overload = $"{name}({string.Join(",", routine.Signature.Parameters.Select(parameter => parameter.Type))})";
        if (otherNames.Contains(name) || !overloads.Add(overload))
        {
            findings.Add(new Finding(Rules.BadName, location, $"{WhyTaken(name)}; give this routine another name"));
            return;
        }

        methodNames.Add(name);
        routines.Add(new RoutineMember(null, routine.Signature, routine.Label));
    }

    private void Add(DataAnnotation item, Location location)
    {
        var name = item.Name ?? (item.Label.Symbol is { } symbol ? MemberNames.Pascal(symbol.Name) : null);
        if (name is null || IsDeclared(name))
        {
            return;
        }

        string[] reserved = [name, $"get_{name}", $"set_{name}"];
        if (Array.Find(reserved, wanted => otherNames.Contains(wanted) || methodNames.Contains(wanted)) is { } taken)
        {
            findings.Add(new Finding(Rules.BadName, location, $"{WhyTaken(taken)}; write another name for this property after its type"));
            return;
        }

        otherNames.UnionWith(reserved);
        var isView = item.Length is not null;
        var type = isView ? $"global::AsmDsl.DataView<{MemberWriter.Spell(item.Type)}>" : MemberWriter.Spell(item.Type);
        var property = new DeclaredData(name, $"public {type} {CSharpNames.Escape(name)}", Label: null, location)
        {
            Type = item.Type,
            Length = item.Length,
            Getter = "get",
            Setter = isView || item.Type == CarriedType.String ? null : "set",
        };
        data.Add(new DataMember(property, IsDeclared: false, item.Label));
    }

    private string WhyTaken(string name) => name == declaration.Name
        ? $"'{name}' is the name of the class, which C# allows no member to have"
        : $"{declaration.Name} already has a member '{name}'";

    private RoutineMember Bind(DeclaredRoutine routine)
    {
        if (routine.Parameters is not { } parameters)
        {
            return new RoutineMember(routine, null, NoLabel);
        }

        var signature = new Signature(routine.Name, [.. parameters.Select(parameter => parameter.Value)], routine.Result?.Value);
        if (machine is not null && SignatureRules.Check(machine, signature) is { } mistake)
        {
            var culprit = mistake.Index < parameters.Count ? parameters[mistake.Index] : routine.Result;
            findings.Add(new Finding(mistake.Problem, culprit?.Location ?? routine.Location));
        }

        return new RoutineMember(routine, signature, FindLabel(routine));
    }

    private DataMember Bind(DeclaredData item)
    {
        var label = FindLabel(item);
        var problem = machine is null || item.Type is null ? null : SignatureRules.CheckData(machine, item.Type, item.Length, label.Symbol);
        if (problem is not null)
        {
            findings.Add(new Finding(problem, item.Location));
        }

        return new DataMember(item, IsDeclared: true, label);
    }

    private AnnotatedLabel FindLabel(DeclaredMember member)
    {
        if (labels?.Image is not { } image)
        {
            return NoLabel;
        }

        var isData = member is DeclaredData;
        if (MemberNames.FindLabel(image, member.Name, member.Label) is not { } symbol)
        {
            if (labels.AreAllKnown)
            {
                findings.Add(new Finding(MemberNames.MissingLabel(image, member.Label ?? member.Name, isData), member.Location));
            }

            return NoLabel;
        }

        if (SignatureRules.CheckLabel(image.Machine, symbol, isData) is { } problem)
        {
            findings.Add(new Finding(problem, member.Location));
        }

        var statement = symbol.Space is { } space ? image.SourceMap.Find(space, (ulong)symbol.Value) : null;
        return new AnnotatedLabel(symbol, statement?.Location ?? SourceLocation.None, []);
    }
}
