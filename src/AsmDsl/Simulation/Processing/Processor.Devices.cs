using System.Runtime.CompilerServices;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

// The processor as its board sees it.
internal sealed partial class Processor : IBoardHost
{
    // Null until something needs the clock, a device or an interrupt.
    private BoardDriver? driver;

    public BoardDriver Driver => driver ?? ConnectBoard();

    public Board Board => Driver.Board;

    public IAddressTranslator? Translator => driver?.Board.Translator;

    public BoardDriver ConnectBoard()
    {
        driver ??= new BoardDriver(this);
        Host.Driver = driver;
        EndBurst();
        return driver;
    }

    public void NoteChange() => driver?.NoteChange();

    /// <summary>Counts a step in which the machine only waited.</summary>
    public void CountIdleStep() => Steps++;

    public int PollInput() => Host.Poll();

    public void AppendInput(string text) => Host.AppendInput(text);

    public void NoteSteadyRegister(MemorySpace space, ulong address, int cells, ulong value)
    {
        if (SteadyRegisters.CanHold(space, cells))
        {
            Driver.SteadyRegisters.Add((uint)address, SteadyRegisters.KindOf(space, cells), (uint)value);
            Program.FindSite(Pc)?.Instruction.PollsDevice = true;
        }
    }

    /// <summary>For compiled code: the value of a steady register, or <see cref="SteadyRegisters.Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FindSteadyRegister(uint address, int kind) =>
        driver is null ? SteadyRegisters.Missing : driver.SteadyRegisters.Find(address, kind);

    public ulong Peek(MemorySpace space, ulong address, int cells) => Memory(space).Peek(address, cells);

    public void PeekValues(MemorySpace space, ulong address, int cells, uint[] values)
    {
        var memory = Memory(space);
        var storage = memory.Image;
        var done = 0;
        while (done < values.Length)
        {
            // Finding a page is the slow part, so it is done once for all the values in it.
            var first = (address + (ulong)(done * cells)) & space.AddressMask;
            var offset = (int)(first & storage.OffsetMask);
            var count = Math.Min(values.Length - done, ((int)storage.OffsetMask + 1 - offset) / cells);
            var page = new CellBuffer(space, memory.PageOf(first));
            for (var i = 0; i < count; i++)
            {
                values[done++] = (uint)page.Read(offset + (i * cells), cells);
            }

            if (count == 0)
            {
                values[done++] = (uint)memory.Peek(first, cells);
            }
        }
    }

    public bool HasWrittenOutsideImage(MemorySpace space, ulong start, ulong length)
    {
        // Scrambled memory is not zero to begin with.
        if (scrambler is not null)
        {
            return false;
        }

        var segments = MemoryRegion.Of(Image).Where(segment => segment.Space == space).ToList();
        foreach (var (pageStart, page) in Memory(space).WrittenPages)
        {
            var end = Math.Min(start + length, pageStart + (ulong)(page.Length / space.CellBytes));
            for (var address = Math.Max(start, pageStart); address < end; address++)
            {
                var isZero = !page.AsSpan((int)(address - pageStart) * space.CellBytes, space.CellBytes).ContainsAnyExcept((byte)0);
                if (!isZero && !IsInAny(segments, address))
                {
                    return true;
                }
            }
        }

        return false;

        static bool IsInAny(List<MemoryRegion> regions, ulong address) => regions.Exists(region => region.Contains(address));
    }

    private void StepMapped(IAddressTranslator translator)
    {
        var site = Driver.MappedCode.Find(Pc, translator.Translate(Pc, MemoryAccess.Fetch, instruction: 0)!.Value);
        Step(site, site.Instruction);
    }
}
