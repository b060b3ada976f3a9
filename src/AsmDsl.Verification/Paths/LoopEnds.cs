using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Verification.Paths;

/// <summary>Guesses where loops end, so that the paths of one lap can meet before the next. A wrong guess costs only time.</summary>
internal sealed class LoopEnds(Processor processor)
{
    private const int MostInstructions = 128;

    private readonly Dictionary<ulong, ulong> ends = [];

    /// <summary>The address after the last branch back to an address, or that address if there is none.</summary>
    public ulong After(ulong head)
    {
        if (!ends.TryGetValue(head, out var end))
        {
            end = Find(head);
            ends[head] = end;
        }

        return end;
    }

    private ulong Find(ulong head)
    {
        var set = processor.Machine.Instructions;
        var end = head;
        var decoder = new Decoder(set, at => processor.Memory(set.Space).Fetch(at, set.UnitCells));
        try
        {
            var address = head;
            for (var count = 0; count < MostInstructions && address < processor.Image.EndOf(set.Space); count++)
            {
                var decoded = decoder.Decode(address);
                var block = decoded?.Lift();
                address = decoded?.NextAddress ?? address + (ulong)set.UnitCells;
                foreach (var op in block?.Ops ?? [])
                {
                    if (op.Target is Transfer { Kind: TransferKind.Branch } transfer && block!.ConstantAt(op.A) == head)
                    {
                        end = address + (ulong)(transfer.IsDelayed ? set.UnitCells : 0);
                    }
                }
            }
        }
        catch (MachineFault)
        {
            // The code ends here.
        }

        return end;
    }
}
