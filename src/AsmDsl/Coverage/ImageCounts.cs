using AsmDsl.Linking;

namespace AsmDsl;

/// <summary>How often each instruction of one image has run, on any number of machines and threads.</summary>
internal sealed class ImageCounts(Image image)
{
    private readonly Lock gate = new();
    private readonly Dictionary<ulong, InstructionCount> byAddress = [];

    public Image Image => image;

    public void Add(ulong address, InstructionCount count)
    {
        lock (gate)
        {
            var earlier = byAddress.GetValueOrDefault(address);
            byAddress[address] = new InstructionCount(earlier.Runs + count.Runs, earlier.Taken + count.Taken);
        }
    }

    /// <summary>The counts so far, by address. An instruction that never ran is not among them.</summary>
    public Dictionary<ulong, InstructionCount> Snapshot()
    {
        lock (gate)
        {
            return new Dictionary<ulong, InstructionCount>(byAddress);
        }
    }
}
