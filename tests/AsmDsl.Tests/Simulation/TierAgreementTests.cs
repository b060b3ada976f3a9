using AsmDsl.Execution;
using AsmDsl.Machines;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Simulation;

public class TierAgreementTests
{
    public static TheoryData<string> Machines => [.. MachineCatalogue.Ids];

    /// <summary>Programs on which the tiers once differed.</summary>
    [Theory]
    [InlineData("m68000", 626104)]
    [InlineData("fickell", 74184)]
    public void KnownProgramsEndInTheSameState(string id, int seed) => Assert.True(Compare(MachineCatalogue.Find(id)!, seed) > 0);

    [Theory]
    [MemberData(nameof(Machines))]
    public void RandomProgramsEndInTheSameState(string id)
    {
        long compiledSteps = 0;
        Gen.Int.Check(12, seed => compiledSteps += Compare(MachineCatalogue.Find(id)!, seed));
        Assert.True(compiledSteps > 10, "Compiled code hardly ran, so the tiers were not compared.");
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void MicrocodeDoesWhatItsIrDoes(string id) =>
        Gen.Int.Check(12, seed => Compare(MachineCatalogue.Find(id)!, seed, Tiering.MicrocodeAtOnce));

    /// <summary>
    /// Runs in bursts of random length, so that both tiers stop and resume everywhere, in delay slots and after faults too.
    /// Returns the steps that ran compiled.
    /// </summary>
    private static long Compare(Machine machine, int seed, Tiering tiering = Tiering.CompileAtOnce)
    {
        var program = new RandomProgram(machine, seed, length: 24);
        var plain = Create(program, Tiering.IrOnly, seed);
        var compiled = Create(program, tiering, seed);
        var random = new Random(seed);
        for (var burst = 0; burst < 24; burst++)
        {
            if (burst % 6 == 0)
            {
                program.Scramble(plain, compiled);
            }

            if ((seed & 1) == 1)
            {
                compiled.FlattenNextRun();
            }

            var steps = random.Next(1, 60);
            var outcome = Run(plain, steps);
            Assert.Equal(outcome, Run(compiled, steps));
            Assert.Equal(Describe(plain), Describe(compiled));
            if (tiering == Tiering.MicrocodeAtOnce)
            {
                Assert.Equal(HistoryOf(plain), HistoryOf(compiled));
            }

            if (outcome != nameof(Stop.OutOfSteps) || !program.Image.Image.Segments[0].Contains(plain.Pc) || random.Next(3) == 0)
            {
                var restart = program.AnyInstruction(random);
                plain.JumpTo(restart);
                compiled.JumpTo(restart);
            }
        }

        return compiled.CompiledSteps;
    }

    private static Processor Create(RandomProgram program, Tiering tiering, int seed)
    {
        var processor = new Simulator(program.Image, new RunOptions { Tiering = tiering, MemoryLimit = 1 << 20, Checked = seed % 3 == 0 }).Processor;
        processor.Host.SetInput("3 1 4 1 5 9 2 6");
        return processor;
    }

    private static string Run(Processor processor, int steps)
    {
        try
        {
            return processor.Run(processor.Steps + steps).ToString();
        }
        catch (MachineFault fault)
        {
            return $"{fault.Kind}: {fault.Message}";
        }
    }

    private static List<string> Describe(Processor processor) =>
    [
        $"pc {processor.Pc:X} then {processor.PendingTarget:X}, {processor.Steps} steps, {processor.CallDepth} deep, output {processor.Host.Output}",
        .. processor.Machine.Registers.All.Select(register =>
            $"{register} = {(register.Width == Bits.Unbounded ? processor.DecodeInteger(processor.Peek(register)) : processor.Peek(register)):X}"),
        .. processor.CopySlots().Take(processor.Program.Handover.Budget).Skip(processor.Machine.Registers.SlotCount).Select((bits, i) => $"shadow {i} = {bits:X}"),
        .. processor.Program.Spaces.Select(pages => pages.Space).SelectMany(space => processor.Memory(space).WrittenPages.Select(page => $"{space} {page.Key:X} {Hash(page.Value)}")),
    ];

    /// <summary>A large integer's handle says nothing, so only small ones are compared.</summary>
    private static List<string> HistoryOf(Processor processor) => processor.RecentInstructions.ToList().ConvertAll(entry =>
    {
        var isLarge = processor.Machine.DataSpace.CellBits == Bits.Unbounded && !IntegerPool.IsSmall(entry.Value);
        return $"{entry.Instruction.Decoded.Address} {(isLarge ? null : new StateFormatter(processor).Change(entry))}";
    });

    private static int Hash(byte[] page)
    {
        var hash = default(HashCode);
        hash.AddBytes(page);
        return hash.ToHashCode();
    }
}
