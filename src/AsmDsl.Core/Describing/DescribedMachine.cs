using AsmDsl.Analysis;
using AsmDsl.Describing.Running;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing;

/// <summary>A machine that has been read from a <c>.machine</c> file.</summary>
internal sealed class DescribedMachine(Description description, Dialect dialect, Surroundings surroundings) : Machine
{
    /// <summary>The file's name and text.</summary>
    public SourceText Source => description.Source;

    public IReadOnlyList<Declaration> Declarations => description.Names.Declarations;

    public override string Id => description.Id;

    public override string Family { get; } = string.Concat(
        description.Id.Split('-').Where(word => word.Length > 0).Select(word => char.ToUpperInvariant(word[0]) + word.Remove(0, 1)));

    public override string Summary => description.Summary;

    public override RegisterFile Registers => description.Registers;

    public override IReadOnlyList<MemorySpace> Spaces { get; } = description.Spaces;

    public override MemorySpace DataSpace => description.Data.Space;

    public override InstructionSet Instructions => description.Instructions;

    public override Dialect Dialect => dialect;

    public override MachineManual Manual => description.Manual;

    public override bool ModifiesOwnCode => description.Code.IsSelfModifying;

    public override LinkPolicy Linking => surroundings.Linking;

    public override CallingConvention Convention => surroundings.Convention;

    public override MachineAdvisor Advisor => surroundings.Advisor;

    public override bool HaltsAtEndOfCode => surroundings.EndsAfterCode;

    public override bool ProgramsReturn => surroundings.EndsAfterCode;

    public override bool FaultsInEmptyMemory { get; } = !surroundings.ZerosHalt();

    public override ulong ClearRegisterBits => surroundings.Program.TrustsRegisters ? ulong.MaxValue : 0;

    public override ulong ClearLowMemory => surroundings.Program.TrustsMemory ? description.Data.Size : 0;

    /// <summary>The mnemonic of the row that an instruction or pseudo-instruction comes from. Null for a directive.</summary>
    public SourceSpan? DeclarationOf(Form form) => description.Rows.TryGetValue(form, out var span) ? span : null;

    public override MachineEnvironment CreateEnvironment() => new DescribedEnvironment(surroundings);

    public override IEnumerable<MemoryRegion> Regions(Image image) =>
        description.Memories.Select(memory => new MemoryRegion(memory.Space, 0, memory.Size, MemoryAccess.All, memory.Space.Name));

    public override ulong ReturnAddress(Image image) => surroundings.ReturnAddress(image);
}
