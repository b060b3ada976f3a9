using System.Reflection;

namespace AsmDsl;

/// <summary>Finds the programs of an assembly's generated classes, without making a machine of any.</summary>
internal static class GeneratedImages
{
    private const BindingFlags StaticMembers = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;

    /// <summary>The generator keeps each program in the static member <c>Image</c> of a class of its own.</summary>
    public static IEnumerable<ProgramImage> In(Assembly assembly) => TypesOf(assembly)
        .Where(type => IsFileLocal(type) || IsDeferredStore(type))
        .Select(ImageOf)
        .OfType<ProgramImage>();

    private static IEnumerable<Type> TypesOf(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partial)
        {
            return partial.Types.OfType<Type>();
        }
    }

    // The compiler starts the name of such a class with that of its file, in angle brackets.
    private static bool IsFileLocal(Type type) => type is { IsNested: false, IsGenericType: false, Name: ['<', ..] };

    // The class of a program that is assembled on first use is nested in the program's own.
    private static bool IsDeferredStore(Type type) => type is { IsNestedPrivate: true, IsGenericType: false }
        && type.GetField("Program", StaticMembers)?.FieldType == typeof(Runtime.DeferredProgram);

    private static ProgramImage? ImageOf(Type store)
    {
        try
        {
            return store.GetMember("Image", StaticMembers) switch
            {
                [FieldInfo field] when field.FieldType == typeof(ProgramImage) => (ProgramImage?)field.GetValue(null),
                [PropertyInfo property] when property.PropertyType == typeof(ProgramImage) => (ProgramImage?)property.GetValue(null),
                _ => null,
            };
        }
        catch (Exception failure) when (failure is TargetInvocationException or TypeInitializationException)
        {
            // A program that does not assemble has no lines to count, and must not cost the others their report.
            return null;
        }
    }
}
