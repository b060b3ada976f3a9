using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Hram0;

/// <summary>HRAM0: a random-access machine of unbounded integers with a heap, on which every unsafe access is caught.</summary>
internal sealed class Hram0Machine : Machine
{
    private readonly Hram0Cpu cpu = new();

    public Hram0Machine()
    {
        Spaces = [cpu.Code, cpu.Data, cpu.Marks, cpu.Calls];
        Convention = new CalConvention(cpu);
        Instructions = new InstructionSet(cpu.Code, unitCells: 1, wordWidth: Bits.Unbounded);
        new Hram0Instructions(cpu, Instructions).Add();
        Hram0Variables.AddDirectives(Instructions);
    }

    public override string Id => "hram0";

    public override string Family => "Hram0";

    public override MachineManual Manual => new() { Registers = { ["n"] = "the length of the input" } };

    public override string Summary => "HRAM0, a random-access machine with a checked heap";

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override MemorySpace DataSpace => cpu.Data;

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; } = new Hram0Dialect();

    public override LinkPolicy Linking { get; } = new();

    public override CallingConvention Convention { get; }

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; } = [new Hram0PrgFormat()];

    public override Listing Listing { get; } = new IntegerListing();

    public override IReadOnlyList<MachineSetting> Settings => [Hram0Environment.Registers, Hram0Environment.Gap];

    public override bool HaltsAtEndOfCode => true;

    public override MachineEnvironment CreateEnvironment() => new Hram0Environment(cpu);

    public override ulong ReturnAddress(Image image) => image.EndOf(cpu.Code);

    /// <summary>Arguments go in r0, r1, r3 and so on, passing over the -1 in r2. The result comes back in r0.</summary>
    private sealed class CalConvention(Hram0Cpu cpu) : CallingConvention
    {
        public override int WordWidth => Bits.Unbounded;

        public override IReadOnlyList<Register> ArgumentRegisters { get; } =
            [.. cpu.R.Take(Hram0Cpu.StandardRegisters).Where(register => register != cpu.MinusOne)];

        public override IReadOnlyList<Register> ResultRegisters => [cpu.R[0]];

        public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
        {
            if (arguments.Count > ArgumentRegisters.Count)
            {
                return null;
            }

            var places = ArgumentRegisters.Take(arguments.Count).Select(register => new[] { Place.In(register) });
            return new CallPlan([.. places], result is null ? [] : [Place.In(cpu.R[0])]);
        }

        public override Value Unlink(IrBuilder e) => cpu.PopReturn(e);

        public override void Link(IrBuilder e, ulong returnAddress) => cpu.PushReturn(e, (long)returnAddress);

        public override (ulong Start, ulong Length) Scratch(Image image) => (1UL << 30, 1UL << 29);
    }
}
