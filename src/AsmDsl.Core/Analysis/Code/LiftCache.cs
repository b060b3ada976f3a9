using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>
/// Keeps lifted instructions from one analysis of a program to the next. After a keystroke most have the same bits at the same address.
/// It holds one instruction for each address, and serves one thread.
/// </summary>
internal sealed class LiftCache
{
    private readonly Dictionary<ulong, Lifted> byAddress = [];

    public Lifted Get(DecodedInstruction instruction, Func<DecodedInstruction, Lifted> lift)
    {
        if (byAddress.TryGetValue(instruction.Address, out var known) && AreEqual(known.Instruction, instruction))
        {
            return known;
        }

        var lifted = lift(instruction);
        byAddress[instruction.Address] = lifted;
        return lifted;
    }

    private static bool AreEqual(DecodedInstruction first, DecodedInstruction second) =>
        (first.Form, first.Length, first.PreviousUnit) == (second.Form, second.Length, second.PreviousUnit)
        && AreEqual(first.Fields, second.Fields);

    private static bool AreEqual(DecodedField[] first, DecodedField[] second)
    {
        for (var i = 0; i < first.Length; i++)
        {
            var isSame = first[i].Raw == second[i].Raw && first[i].Mode == second[i].Mode;
            if (!isSame || !AreEqual(first[i].Parts ?? [], second[i].Parts ?? []))
            {
                return false;
            }
        }

        return true;
    }

    internal sealed record Lifted(DecodedInstruction Instruction, IrBlock Block, Effects Effects);
}
