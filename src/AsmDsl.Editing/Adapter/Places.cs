using AsmDsl.Debugging;
using AsmDsl.Editing.Language;

namespace AsmDsl.Editing.Adapter;

/// <summary>Files, lines and addresses as the editor writes them.</summary>
/// <param name="FirstLine">The number that the editor gives the first line.</param>
/// <param name="FirstColumn">The number that it gives the first column.</param>
internal sealed record Places(int FirstLine = 1, int FirstColumn = 1)
{
    public static string Reference(ulong address) => $"0x{address:X}";

    public static object SourceOf(SourceLocation location) =>
        new { Name = Path.GetFileName(location.Path), Path = Path.GetFullPath(location.Path) };

    /// <summary>The name that the program's source map has for a file.</summary>
    public static string PathIn(CodeIndex code, string path) =>
        code.Paths.FirstOrDefault(known => FilePaths.Comparer.Equals(FilePaths.Normalize(known), FilePaths.Normalize(path)))
        ?? throw new DebuggerException("this file has no code in the program");

    public int LineOf(SourceLocation location) => location.Line - 1 + FirstLine;

    public int ColumnOf(SourceLocation location) => Math.Max(0, location.Column - 1) + FirstColumn;

    public long FromEditorLine(long line) => line - FirstLine + 1;
}
