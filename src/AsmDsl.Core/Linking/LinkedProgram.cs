using AsmDsl.Assembling;

namespace AsmDsl.Linking;

/// <summary>The result of a link. After errors there is still an image, for analysis to look at, but it must not be run.</summary>
/// <param name="Image">The cells, symbols and source map.</param>
/// <param name="Modules">The modules, with their sections placed and their fixups applied.</param>
/// <param name="Options">What was asked of the link.</param>
internal sealed record LinkedProgram(Image Image, IReadOnlyList<ObjectModule> Modules, LinkOptions Options)
{
    public Machine Machine => Image.Machine;

    /// <summary>What its listing shows under the lines concerned.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Diagnostics { get; init; } = [];

    /// <summary>The routines that are declared outside the source, each with its signature as a <c>@routine</c> gives it.</summary>
    public IReadOnlyList<(ImageSymbol Label, string Signature)> Routines { get; init; } = [];
}
