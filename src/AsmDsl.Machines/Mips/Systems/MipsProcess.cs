using System.Text;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Mips;

/// <summary>A program's surroundings: its stack and arguments, its heap, its files and its random numbers.</summary>
internal sealed class MipsProcess(MipsCpu cpu) : UnixProcess
{
    private Heap heap = new(MipsLayout.LowestHeap, MipsLayout.ScratchStart - MipsLayout.LowestHeap, alignment: 4) { IsContiguous = true };

    public override Heap Allocations => heap;

    public MarsRandom Random { get; private set; } = new();

    /// <summary>The milliseconds that the program has slept, which take no time.</summary>
    public long Slept { get; set; }

    /// <summary>SPIM passes the flags on to the Linux that it runs on.</summary>
    public override OpenFlags OpenFlags => OpenFlags.Linux;

    /// <summary>What sbrk gives cannot be given back, so none of it is a leak.</summary>
    public override IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks() => [];

    public override MachineEnvironment Clone()
    {
        var copy = (MipsProcess)base.Clone();
        copy.heap = heap.Clone();
        copy.Random = Random.Clone();
        return copy;
    }

    public override void Reset(IMachineState machine)
    {
        machine[cpu.Sp] = MipsLayout.FirstFrame & ~7UL;
        machine[cpu.Gp] = MipsLayout.GlobalPointer;
    }

    /// <summary>
    /// Lays out argc and argv at the stack pointer. SPIM, which starts at main, counts the program's name among them; MARS does not.
    /// </summary>
    public override void Start(IMachineState machine)
    {
        base.Start(machine);
        var startsAtMain = (ulong?)machine.Image.FindSymbol("main")?.Value == machine.Image.Entry;
        string[] name = startsAtMain ? ["a.out"] : [];
        var words = name.Concat(machine.Host.Arguments).Select(word => Encoding.UTF8.GetBytes(word + "\0")).ToList();
        var text = MipsLayout.StackTop - (ulong)words.Sum(word => word.Length);
        var stack = Math.Min(MipsLayout.FirstFrame, (text - (ulong)(4 * (words.Count + 3))) & ~3UL);
        var next = stack;
        Push((ulong)words.Count);
        foreach (var word in words)
        {
            Push(text);
            Array.ForEach(word, value => machine.Store(cpu.Memory, text++, value));
        }

        // Zeros end argv, and the environment after it.
        Push(0);
        Push(0);
        machine[cpu.A0] = (ulong)words.Count;
        machine[cpu.A1] = stack + 4;
        machine[cpu.A2] = next - 4;
        machine[cpu.Sp] = stack;
        machine[cpu.Ra] = machine.Image.Machine.ReturnAddress(machine.Image);

        void Push(ulong value)
        {
            machine.Store(cpu.Memory, next, value, 4);
            next += 4;
        }
    }
}
