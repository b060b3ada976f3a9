using AsmDsl.Annotations;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Emitting;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Tells analysis where a class's <c>[Routine]</c> methods enter its program, as <c>@routine</c> comments do in text.</summary>
internal static class DeclaredRoutines
{
    public static LinkedProgram AddTo(LinkedProgram program, INamedTypeSymbol type, CancellationToken cancellation)
    {
        var routines = new List<(ImageSymbol, string)>();
        foreach (var routine in new MemberReader([], cancellation).ReadAll(type).OfType<DeclaredRoutine>())
        {
            var label = program.Image.FindSymbol(routine.Label ?? routine.Name) ?? program.Image.Symbols.FirstOrDefault(
                other => routine.Label is null && CSharpNames.Pascal(other.Name).Equals(routine.Name, StringComparison.OrdinalIgnoreCase));
            if (label is not null)
            {
                var parameters = routine.Parameters?.Select(parameter => parameter.Value.Name + Place(parameter.Value)) ?? [];
                routines.Add((label, $"{routine.Name}({string.Join(", ", parameters)}){Place(routine.Result?.Value)}"));
            }
        }

        return program with { Routines = routines };
    }

    private static string Place(SignatureValue? value) => value?.Register is { } register ? " in " + register : string.Empty;
}
