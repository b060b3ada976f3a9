using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>The memory that one machine may still take from its host. A limit of zero means none.</summary>
internal sealed class MemoryBudget(long limit)
{
    public long Used { get; set; }

    public void Take(long bytes)
    {
        if (limit != 0 && Used + bytes > limit)
        {
            var message = $"the program uses more than its limit of {Numerals.Decimal(limit)} bytes of memory";
            throw new MachineFault(FaultKind.MemoryLimit, message);
        }

        Used += bytes;
    }
}
