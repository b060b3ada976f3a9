using System.Text;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.Mips;

/// <summary>A program's surroundings: its stack and arguments, its heap, its files and its random numbers.</summary>
internal sealed class MipsProcess(MipsCpu cpu) : MachineEnvironment
{
    private Heap heap = new(MipsLayout.LowestHeap, MipsLayout.ScratchStart - MipsLayout.LowestHeap, alignment: 4) { IsContiguous = true };
    private CFiles? files;

    public override Heap Allocations => heap;

    public MarsRandom Random { get; private set; } = new();

    /// <summary>The milliseconds that the program has slept, which take no time.</summary>
    public long Slept { get; set; }

    public CFiles FilesOf(IMachineState machine) => files ??= new CFiles(machine.Host);

    /// <summary>What sbrk gives cannot be given back, so none of it is a leak.</summary>
    public override IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks() => [];

    public override MachineEnvironment Clone()
    {
        var copy = (MipsProcess)base.Clone();
        (copy.heap, copy.Random, copy.files) = (heap.Clone(), Random.Clone(), files?.Clone());
        return copy;
    }

    public override void Reset(IMachineState machine) => (machine[cpu.Sp], machine[cpu.Gp]) = (MipsLayout.FirstFrame & ~7UL, MipsLayout.GlobalPointer);

    /// <summary>Lays out argc and argv at the stack pointer. SPIM, which starts at main, counts the program's name among them; MARS does not.</summary>
    public override void Start(IMachineState machine)
    {
        files = null;
        string[] name = (ulong?)machine.Image.FindSymbol("main")?.Value == machine.Image.Entry ? ["a.out"] : [];
        var words = name.Concat(machine.Host.Arguments).Select(word => Encoding.UTF8.GetBytes(word + "\0")).ToList();
        ulong text = MipsLayout.StackTop;
        words.ForEach(word => text -= (ulong)word.Length);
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
        (machine[cpu.A0], machine[cpu.A1], machine[cpu.A2]) = ((ulong)words.Count, stack + 4, next - 4);
        (machine[cpu.Sp], machine[cpu.Ra]) = (stack, machine.Image.Machine.ReturnAddress(machine.Image));

        void Push(ulong value) => machine.Store(cpu.Memory, (next += 4) - 4, value, 4);
    }
}
