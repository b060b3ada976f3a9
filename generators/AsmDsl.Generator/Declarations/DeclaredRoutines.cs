using AsmDsl.Annotations;
using AsmDsl.Linking;

namespace AsmDsl.Generator.Declarations;

/// <summary>Tells analysis where a class's <c>[Routine]</c> methods enter its program, as <c>@routine</c> comments do in text.</summary>
internal static class DeclaredRoutines
{
    public static EquatableArray<(ImageSymbol Label, string Signature)> Find(Image image, IEnumerable<DeclaredMember> members)
    {
        var routines = new List<(ImageSymbol, string)>();
        foreach (var routine in members.OfType<DeclaredRoutine>())
        {
            if (MemberNames.FindLabel(image, routine.Name, routine.Label) is { } label)
            {
                var parameters = routine.Parameters?.Select(parameter => parameter.Value.Name + InRegister(parameter.Value)) ?? [];
                routines.Add((label, $"{routine.Name}({string.Join(", ", parameters)}){InRegister(routine.Result?.Value)}"));
            }
        }

        return [.. routines];
    }

    private static string InRegister(SignatureValue? value) => value?.Register is { } register ? " in " + register : string.Empty;
}
