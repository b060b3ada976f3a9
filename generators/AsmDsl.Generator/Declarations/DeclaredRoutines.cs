using AsmDsl.Annotations;
using AsmDsl.Generator.Emitting;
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
            if (routine.FindLabel(image) is { } label)
            {
                var parameters = routine.Parameters?.Select(parameter => parameter.Value.Name + Place(parameter.Value)) ?? [];
                routines.Add((label, $"{routine.Name}({string.Join(", ", parameters)}){Place(routine.Result?.Value)}"));
            }
        }

        return [.. routines];
    }

    /// <summary>With no label named, <c>CountWords</c> also finds <c>count_words</c>, unless several labels are that close.</summary>
    public static ImageSymbol? FindLabel(this DeclaredMember member, Image image)
    {
        var name = member.Label ?? member.Name;
        var alike = member.Label is null ? image.Symbols.Where(other => CSharpNames.Pascal(other.Name).Equals(name, StringComparison.OrdinalIgnoreCase)) : [];
        return image.FindSymbol(name) ?? (alike.Select(other => other.Name).Distinct().ToList() is [var only] ? image.FindSymbol(only) : null);
    }

    private static string Place(SignatureValue? value) => value?.Register is { } register ? " in " + register : string.Empty;
}
