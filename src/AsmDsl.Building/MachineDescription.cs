using AsmDsl.Diagnostics;
using AsmDsl.Machines;

namespace AsmDsl;

/// <summary>
/// A machine that a <c>.machine</c> file describes, to assemble for at run time. It never changes, so any number of threads may share it.
/// </summary>
/// <remarks>A file in the project needs no parsing: that of the machine <c>toy</c> is <c>AsmDsl.Toy.ToyMachine.Description</c>.</remarks>
public sealed class MachineDescription
{
    internal MachineDescription(Machine machine) => Machine = machine;

    /// <summary>The id that the description gives its machine.</summary>
    public string Id => Machine.Id;

    internal Machine Machine { get; }

    /// <summary>Reads a description. It runs no code, and reads no other file.</summary>
    /// <param name="text">The contents of a <c>.machine</c> file.</param>
    /// <param name="name">What diagnostics call it.</param>
    /// <exception cref="AssemblyException">The description has errors. The exception lists them, each at its line and column.</exception>
    public static MachineDescription Parse(string text, string name = "description")
    {
        _ = text ?? throw new ArgumentNullException(nameof(text));
        _ = name ?? throw new ArgumentNullException(nameof(name));
        var diagnostics = new DiagnosticBag();
        return new MachineDescription(UserMachines.Read(name, text, diagnostics) ?? throw new AssemblyException(diagnostics.Sorted()));
    }

    /// <summary>The machine's id.</summary>
    public override string ToString() => Id;
}
