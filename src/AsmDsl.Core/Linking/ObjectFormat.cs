using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Linking;

/// <summary>A kind of file that a machine's own tools write and load.</summary>
internal abstract class ObjectFormat
{
    /// <summary>What <c>--format</c> calls it, such as <c>elf</c>. A machine's first format also answers to <c>obj</c>.</summary>
    public virtual string Name => "obj";

    /// <summary>Whether such a file is linked later, so that names from other files may be undefined in it.</summary>
    public virtual bool IsRelocatable => false;

    /// <summary>Whether a file is of this format rather than source, by its name or first bytes.</summary>
    public abstract bool Recognizes(string path, byte[] content);

    /// <summary>Reads a file, reporting any damage with its line.</summary>
    public abstract IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics);

    /// <summary>Writes a program that has no errors, reporting whatever the format cannot hold.</summary>
    public abstract byte[] Write(LinkedProgram program, DiagnosticBag diagnostics);
}
