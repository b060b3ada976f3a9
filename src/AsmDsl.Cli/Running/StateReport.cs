using AsmDsl.Debugging;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Cli.Running;

/// <summary>The registers at the end of a run, and the memory that it changed. It is made before the run starts.</summary>
internal sealed class StateReport(Processor processor)
{
    private const int MostWords = 256;

    private readonly ProcessorSnapshot before = processor.Save();
    private readonly StateFormatter formatter = new(processor);
    private readonly MemorySpace data = processor.Machine.DataSpace;

    private bool IsUnbounded => data.CellBits == Bits.Unbounded;

    private ulong WordCells => IsUnbounded ? 1 : (ulong)Math.Max(1, processor.Machine.Convention.WordWidth / data.CellBits);

    public IEnumerable<string> Lines()
    {
        var registers = RegisterState.ReadAll(processor);
        var flags = registers.FindAll(state => state.Register.Role == RegisterRole.Flag);
        var shown = registers.Except(flags).Where(IsWorthShowing).Select(state => (state.Register.Name, state.Full)).ToList();
        if (flags.Count > 0)
        {
            shown.Add(("flags", string.Join(" ", flags.Select(flag => $"{flag.Register.Name}={flag.Value}"))));
        }

        var words = ChangedWords().Take(MostWords + 1).ToList();
        string[] more = words.Count > MostWords ? [$"  and more; these are the first {MostWords} words"] : [];
        var heading = words.Count == 0 ? "changed memory: none" : "changed memory:";
        return ["registers:", .. Rows(shown), heading, .. Rows([.. words.Take(MostWords)]), .. more];
    }

    /// <summary>Most programs leave the floating-point and special registers alone.</summary>
    private static bool IsWorthShowing(RegisterState state) => state.Register.Role == RegisterRole.General || !state.Value.IsZero;

    private static IEnumerable<string> Rows(List<(string Name, string Value)> rows)
    {
        var width = rows.Select(row => row.Name.Length).DefaultIfEmpty().Max();
        return rows.Select(row => $"  {row.Name.PadRight(width)}  {row.Value}");
    }

    /// <summary>The words that hold a changed cell, without the stack, where only spent frames are left.</summary>
    private IEnumerable<(string Place, string Value)> ChangedWords()
    {
        MemoryRegion[] stacks = [.. processor.Machine.Regions(processor.Image).Where(region => region.IsStack)];
        ulong next = 0;
        foreach (var cell in processor.ChangesSince(before))
        {
            if (cell.Address < next || Array.Exists(stacks, stack => stack.Contains(cell.Address)))
            {
                continue;
            }

            var (start, cells) = WordAround(cell.Address);
            next = start + (ulong)cells;
            yield return (PlaceOf(start), formatter.Value(processor.Peek(data, start, cells), data.WidthOf(cells)));
        }
    }

    /// <summary>Words are counted from the label before them, and the next label cuts one short.</summary>
    private (ulong Start, int Cells) WordAround(ulong address)
    {
        var label = processor.Image.LabelBefore(data, address);
        var start = address - ((address - (ulong)(label?.Value ?? 0)) % WordCells);
        var end = address + 1;
        while (end < start + WordCells && end <= data.AddressMask && processor.Image.LabelBefore(data, end) == label)
        {
            end++;
        }

        return (start, (int)(end - start));
    }

    private string PlaceOf(ulong address)
    {
        var number = MemoryFaults.Format(data, address);
        var place = formatter.Place(data, address);
        return place == number ? number : $"{number} {place}";
    }
}
