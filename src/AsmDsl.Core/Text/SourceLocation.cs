namespace AsmDsl;

/// <summary>A place in an assembly or C# source file.</summary>
/// <param name="Path">The file, as it was named to the assembler. Empty when the place is not known.</param>
/// <param name="Line">The line, counted from 1. Zero when the place is not known.</param>
/// <param name="Column">The column, counted from 1 in UTF-16 code units.</param>
/// <param name="Length">The number of characters meant, all on that line.</param>
public readonly record struct SourceLocation(string Path, int Line, int Column, int Length = 0)
{
    /// <summary>The location of something that has no source.</summary>
    public static SourceLocation None => new(string.Empty, 0, 0);

    /// <summary>Formats the location as compilers do: <c>file(line,column)</c>.</summary>
    public override string ToString() => Line == 0 ? Path : FormattableString.Invariant($"{Path}({Line},{Column})");
}
