using AsmDsl.Diagnostics;

namespace AsmDsl.Linking;

/// <summary>What 32-bit ELF files say about a machine. The reader and writer live outside the compiler, and need only this.</summary>
/// <param name="Number">The machine's number in the file header.</param>
/// <param name="PageSize">What a loaded segment's address and place in the file must agree in.</param>
/// <param name="Relocations">Its relocations, all with addends. The writer takes the first that suits a field.</param>
internal sealed record ElfTarget(ushort Number, int PageSize, IReadOnlyList<ElfRelocationKind> Relocations)
{
    /// <summary>Source for the code that an executable must start with, if its own entry expects to be called.</summary>
    public Func<Image, string?> StartUp { get; init; } = _ => null;

    /// <summary>Warns of whatever in a program would run only in the simulator.</summary>
    public Action<LinkedProgram, DiagnosticBag>? CheckExecutable { get; init; }
}
