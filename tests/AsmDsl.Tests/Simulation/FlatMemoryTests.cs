using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Simulation;

/// <summary>Runs that are long enough for flat memory must end exactly as they do in the interpreter, which never uses it.</summary>
public class FlatMemoryTests
{
    // Each routine passes through its access 200,000 times at a harmless address, and then goes on from r0 in strides of r1.
    private const string Walks = """
        .macro walk name, access:vararg
        \name:  ldr     r2, =200000
                ldr     r3, =block
        1:      \access
                subs    r2, r2, #1
                moveq   r3, r0
                addlt   r3, r3, r1
                b       1b
        .endm
                walk    load, ldr r12, [r3]
                walk    below, ldr r12, [r3, #-8]
                walk    store, str r2, [r3]
                walk    above, strh r2, [r3, #200]
                walk    pops, ldm r3, {r4-r7}
                walk    pushes, stm r3, {r0-r3}
                .ltorg
                .data
                .space  16
        block:  .space  20000
        """;

    private const string Recursion = """
        f:      save    %sp, -96, %sp
                add     %i0, %i0, %l3
                subcc   %i0, 1, %o0
                be      1f
                 nop
                call    f
                 nop
        1:      ret
                 restore %l3, %o0, %o0
        """;

    public static TheoryData<string> Accesses => ["load", "below", "store", "above", "pops", "pushes"];

    [Theory]
    [MemberData(nameof(Accesses))]
    public void AWalkOutOfMemoryFaultsAtTheSameStep(string routine)
    {
        var program = Assembled.From("arm", Walks);
        var block = (uint)new ProgramImage(program.Image).Symbols["block"];
        (uint Start, int Stride)[] walks = [(block, 4), (block, 7), (block, -4), (block, -1), (4, 0), (0xFFFFFFFC, 0), (0xFFFFFF40, 0)];
        foreach (var (start, stride) in walks)
        {
            var outcomes = Array.ConvertAll([Tiering.InterpretOnly, Tiering.Adaptive], tier =>
            {
                var machine = program.Load(new RunOptions { Tiering = tier, StepLimit = 1_200_000 });
                var fault = Assert.Throws<MachineFaultException>(() => machine.Call(routine, start, stride));
                return (fault.Kind, fault.Address, State: Describe(machine));
            });
            Assert.Equal(outcomes[0], outcomes[1]);
        }
    }

    [Fact]
    public void TheMemoryLimitIsExact()
    {
        var program = Assembled.From("arm", Walks);
        var states = Array.ConvertAll([Tiering.InterpretOnly, Tiering.Adaptive], tier =>
        {
            var machine = program.Load(new RunOptions { Tiering = tier, MemoryLimit = 1 << 20 });
            var fault = Assert.Throws<MachineFaultException>(() => machine.Call("store", machine.GetRegister<uint>("sp") - 4, -512));
            Assert.Equal(FaultKind.MemoryLimit, fault.Kind);
            return Describe(machine);
        });
        Assert.Equal(states[0], states[1]);
    }

    [Fact]
    public void ABreakpointSeesAndChangesFlatMemory()
    {
        const string Source = """
            f:      set     sum, %g1
            1:      set     300000, %g2
            2:      ld      [%g1], %o1
                    inc     %o1
                    deccc   %g2
                    bg      2b
                     st     %o1, [%g1]
            pause:  deccc   %o0
                    bg      1b
                     nop
                    retl
                     ld     [%g1], %o0
                    .data
            sum:    .word   0
            """;
        var machine = Running.Load("sparc", Source);
        var memory = machine.Processor.Memory(machine.Processor.Machine.DataSpace);
        var sum = machine.Image.Symbols["sum"];
        var seen = new List<int>();
        var wasFlat = new List<bool>();
        machine.Breakpoints.Add("pause", () =>
        {
            wasFlat.Add(memory.IsFlat);
            seen.Add(machine.Memory.Read<int>(sum));
            machine.Memory.Write(sum, seen[^1] + 1);
            if (seen.Count == 2)
            {
                machine.Processor.Restore(machine.Processor.Save());
            }
        });

        Assert.Equal(1_500_005, machine.Call<int>("f", 5));
        Assert.Equal([300_000, 600_001, 900_002, 1_200_003, 1_500_004], seen);
        Assert.Equal((FlatMemory.IsSupported, FlatMemory.IsSupported, false), (wasFlat[1], wasFlat[4], memory.IsFlat));
    }

    [Fact]
    public void CompiledCodeSpillsAndFillsWindowsItself()
    {
        var program = Assembled.From("sparc", Recursion);
        var machines = Array.ConvertAll([Tiering.InterpretOnly, Tiering.Adaptive], tier => program.Load(new RunOptions { Tiering = tier }));
        for (var round = 0; round < 4; round++)
        {
            Assert.All(machines, machine => Assert.Equal(40_000 * 40_001, machine.Call<int>("f", 40_000)));
        }

        Assert.Equal(Describe(machines[0]), Describe(machines[1]));
        var interpreted = machines[1].Steps - machines[1].Processor.CompiledSteps;
        machines[1].Call("f", 40_000);
        Assert.InRange(machines[1].Steps - machines[1].Processor.CompiledSteps - interpreted, 0, 4000);
    }

    private static string Describe(Simulator machine)
    {
        var processor = machine.Processor;
        var hash = default(HashCode);
        foreach (var (start, page) in processor.Memory(processor.Machine.DataSpace).WrittenPages.OrderBy(page => page.Key))
        {
            hash.Add(start);
            hash.AddBytes(page);
        }

        var slots = processor.CopySlots().Take(processor.Machine.Registers.SlotCount);
        return $"{processor.Steps} steps, pc {processor.Pc:X}, memory {hash.ToHashCode():X}, {string.Join(' ', slots)}";
    }
}
