namespace AsmDsl;

internal static class ArrayExtensions
{
    /// <summary>Lets a directive's entry in a table go through a list of arguments in one expression.</summary>
    public static void ForEach<T>(this T[] items, Action<T> action) => Array.ForEach(items, action);
}
