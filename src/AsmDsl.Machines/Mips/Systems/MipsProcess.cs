using System.Text;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Mips;

/// <summary>A program's surroundings: its stack and arguments, its heap, its files and its random numbers.</summary>
internal sealed class MipsProcess(MipsCpu cpu, MipsLayout layout, MipsKernel kernel) : UnixProcess
{
    private const ulong SpimStatus = 0x3000FF10, MarsStatus = 0x0000FF11;

    private Heap heap = new(layout.LowestHeap, MipsLayout.ScratchStart - layout.LowestHeap, alignment: 4) { IsContiguous = true };

    public override Heap Allocations => heap;

    public MipsLayout Layout => layout;

    /// <summary>The names of the open files by descriptor, because MARS opens none twice.</summary>
    public Dictionary<int, string> OpenNames { get; private set; } = [];

    public MarsRandom Random { get; private set; } = new();

    /// <summary>What has been put in those registers of the coprocessors that have no meaning.</summary>
    public Dictionary<int, uint> SpareRegisters { get; private set; } = [];

    /// <summary>SPIM passes the flags on to the Linux that it runs on.</summary>
    public override OpenFlags OpenFlags => OpenFlags.Linux;

    /// <summary>What sbrk gives cannot be given back, so none of it is a leak.</summary>
    public override IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks() => [];

    public override MachineEnvironment Clone()
    {
        var copy = (MipsProcess)base.Clone();
        copy.heap = heap.Clone();
        copy.Random = Random.Clone();
        copy.OpenNames = new Dictionary<int, string>(OpenNames);
        copy.SpareRegisters = new Dictionary<int, uint>(SpareRegisters);
        return copy;
    }

    public override void Reset(IMachineState machine)
    {
        machine[cpu.Sp] = MipsLayout.FirstFrame & ~7UL;
        machine[cpu.Gp] = MipsLayout.GlobalPointer;
        machine[cpu.Status] = cpu.IsMars ? MarsStatus : SpimStatus;

        // A bitmap that starts at the console's address takes its place.
        if (!cpu.IsMars || (ulong)machine.Host.Setting(MarsBitmap.Base) != MipsConsole.Address)
        {
            RegisterDevice.Map<MipsConsole>(machine, cpu.Memory, MipsConsole.Address, MipsConsole.Length);
        }
    }

    public override bool Handle(IMachineState machine, MachineFault fault) => kernel.TryHandle(machine, fault);

    public override void Start(IMachineState machine)
    {
        base.Start(machine);
        OpenNames.Clear();
        if (cpu.IsMars)
        {
            StartAsMars(machine);
        }
        else
        {
            StartAsSpim(machine);
        }
    }

    /// <summary>
    /// MARS stores the first argument highest, and has no name for the program. With no arguments it leaves the stack as it is.
    /// It does not call the program, so there is no return address.
    /// </summary>
    private void StartAsMars(IMachineState machine)
    {
        var arguments = machine.Host.Arguments;
        var text = MipsLayout.StackTop - 3;
        var words = new List<ulong> { (ulong)arguments.Count };
        foreach (var argument in arguments)
        {
            text -= (ulong)argument.Length + 1;
            words.Add(text);
            var next = text;
            foreach (var character in argument + "\0")
            {
                machine.Store(cpu.Memory, next++, (byte)character);
            }
        }

        if (arguments.Count > 0)
        {
            words.Add(0);
        }

        var last = text > MipsLayout.FirstFrame ? MipsLayout.FirstFrame : ((text - 1) & ~3UL) - 4;
        var stack = last - (ulong)(4 * (words.Count - 1));
        for (var i = 0; i < words.Count; i++)
        {
            machine.Store(cpu.Memory, stack + (ulong)(4 * i), words[i], 4);
        }

        machine[cpu.A0] = (ulong)arguments.Count;
        machine[cpu.A1] = arguments.Count > 0 ? stack + 4 : 0;
        machine[cpu.Sp] = stack;
        machine[cpu.Ra] = 0;
    }

    /// <summary>Lays out argc and argv at the stack pointer. The program's name is among them if it starts at main.</summary>
    private void StartAsSpim(IMachineState machine)
    {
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
