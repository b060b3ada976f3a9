using AsmDsl.Diagnostics;

namespace AsmDsl.Linking;

/// <summary>What 32-bit ELF files say about a machine. The reader and writer live outside the compiler, and need only this.</summary>
/// <param name="Number">The machine's number in the file header.</param>
/// <param name="PageSize">What a loaded segment's address and place in the file must agree in.</param>
/// <param name="Relocations">Its relocations. The writer takes the first that suits a field.</param>
internal sealed record ElfTarget(ushort Number, int PageSize, IReadOnlyList<ElfRelocationKind> Relocations)
{
    /// <summary>The header's flags, which give the version of the ABI on some machines.</summary>
    public uint Flags { get; init; }

    /// <summary>
    /// Whether its objects have RELA entries. If not they have REL entries, and each addend is in the field to be filled.
    /// </summary>
    public bool HasAddends { get; init; } = true;

    /// <summary>Whether a symbol only tells tools what kind of bytes start there, and so is no label.</summary>
    public Func<string, bool> IsMarker { get; init; } = _ => false;

    /// <summary>Given a marker: why a file that has it cannot be used, or null if it can.</summary>
    public Func<string, string?> RefuseMarker { get; init; } = _ => null;

    /// <summary>Source for the code that an executable must start with, if its own entry expects to be called.</summary>
    public Func<Image, string?> StartUp { get; init; } = _ => null;

    /// <summary>Warns of whatever in a program would run only in the simulator.</summary>
    public Action<LinkedProgram, DiagnosticBag>? CheckExecutable { get; init; }
}
