namespace AsmDsl;

/// <summary>Makes a partial class into a simulator of a program that is assembled while the project is built.</summary>
/// <remarks>
/// The program is either some files, which need no annotations, or the class's own <c>static void Define(SparcBuilder a)</c> method,
/// for whichever machine's builder. <see cref="RoutineAttribute"/> and <see cref="AsmDataAttribute"/> give its labels types.
/// </remarks>
/// <param name="files">Source or object files, from the project's folder, in the order in which they are linked.
/// Each must be among the project's <c>AdditionalFiles</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AsmProgramAttribute(params string[] files) : Attribute
{
    /// <summary>The files of the program; none if a <c>Define</c> method builds it.</summary>
    public IReadOnlyList<string> Files { get; } = files;

    /// <summary>
    /// The machine's id, such as <c>sparc</c>. Without it, the files' <c>@machine</c> or the builder's usual machine is meant.
    /// </summary>
    public string? Machine { get; set; }

    /// <summary>
    /// Runs <c>Define</c> as ordinary C# when the first instance is made, instead of reading it while the project is built.
    /// </summary>
    /// <remarks>
    /// <c>Define</c> may then use any C#, and macros from other assemblies. The class keeps its routines and data, but has no
    /// <c>Labels</c>,
    /// and errors that the analyzer cannot foresee are thrown from its constructor as an <see cref="AssemblyException"/>.
    /// </remarks>
    public bool AssembleOnFirstUse { get; set; }
}
