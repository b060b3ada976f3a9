using AsmDsl.Linking;

namespace AsmDsl.Machines.Arm;

/// <summary>Finds the supervisor calls in a program, which tell its system better than its syntax does.</summary>
internal static class SupervisorCalls
{
    private const ulong OpcodeBits = 0x0F000000, NumberBits = 0x00FFFFFF;

    /// <summary>The number of each one.</summary>
    public static IEnumerable<int> In(LinkedProgram program) => program.Modules
        .SelectMany(module => module.Placements)
        .Where(placement => placement.Kind == ContentKind.Instruction)
        .Select(placement => placement.Section.Cells.Read(placement.Offset, 4))
        .Where(word => (word & OpcodeBits) == OpcodeBits)
        .Select(word => (int)(word & NumberBits));
}
