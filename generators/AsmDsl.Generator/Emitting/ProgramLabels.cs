using AsmDsl.Linking;

namespace AsmDsl.Generator.Emitting;

/// <summary>What a class's members are bound to.</summary>
/// <param name="Image">Gives the program's symbols, and the source line of each.</param>
/// <param name="AreAllKnown">False if errors may have hidden some labels.</param>
internal sealed record ProgramLabels(Image Image, bool AreAllKnown)
{
    public static ProgramLabels Of(LinkedProgram program) => new(program.Image, !program.Modules.Any(module => module.IsIncomplete));

    /// <summary>
    /// The same labels without the code. A linked image keeps its statements alive, and a builder's statements keep their C#.
    /// </summary>
    public ProgramLabels Detach()
    {
        var sourceMap = Image.SourceMap;
        return this with { Image = new Image(Image.Machine, [], Image.Entry, Image.Symbols, () => sourceMap) };
    }
}
