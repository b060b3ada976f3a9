using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The instructions of a program as the user wrote them, for the rules that are about spelling.</summary>
internal static class WrittenInstructions
{
    public static IEnumerable<(Placement Placement, Statement Statement)> Of(LinkedProgram program) =>
        program.Modules.Where(module => !module.IsLibrary).SelectMany(Of);

    public static IEnumerable<(Placement Placement, Statement Statement)> Of(ObjectModule module) =>
        from placement in module.Placements
        where placement is { Kind: ContentKind.Instruction, Form: not null, Arguments: not null }
        select (placement, new Statement(placement.Form!, placement.Arguments!, placement.Span));
}
