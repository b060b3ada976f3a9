using AsmDsl.Analysis;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl;

/// <summary>
/// The whole description of one machine id. Everything outside a machine's own folder works from this alone.
/// One instance serves all threads, so it holds no state of any assembly or run.
/// </summary>
internal abstract class Machine
{
    /// <summary>The id that users write, such as in <c>@machine</c>.</summary>
    public abstract string Id { get; }

    /// <summary>The C# name shared by the ids that have one builder and one simulator class.</summary>
    public abstract string Family { get; }

    /// <summary>One line that says what the machine is.</summary>
    public abstract string Summary { get; }

    public abstract RegisterFile Registers { get; }

    public abstract IReadOnlyList<MemorySpace> Spaces { get; }

    public MemorySpace CodeSpace => Instructions.Space;

    /// <summary>The space of data labels, the stack and the arguments of calls.</summary>
    public virtual MemorySpace DataSpace => CodeSpace;

    /// <summary>The instructions, synthetics and directives.</summary>
    public abstract InstructionSet Instructions { get; }

    public abstract Dialect Dialect { get; }

    public abstract LinkPolicy Linking { get; }

    public abstract CallingConvention Convention { get; }

    public virtual Listing Listing => Listing.Plain;

    /// <summary>The files that this machine's own tools read and write. The first is what <c>--format obj</c> means.</summary>
    public virtual IReadOnlyList<ObjectFormat> ObjectFormats => [];

    /// <summary>How ELF files describe the machine, if its tools use them.</summary>
    public virtual ElfTarget? Elf => null;

    /// <summary>Checks that only this machine needs, run beside the shared ones.</summary>
    public virtual IReadOnlyList<IProgramRule> Rules => [];

    /// <summary>What analysis and fixes need to know that the instructions do not say.</summary>
    public virtual MachineAdvisor Advisor => MachineAdvisor.Plain;

    public virtual MachineManual Manual => MachineManual.Empty;

    public virtual IReadOnlyList<MachineSetting> Settings => [];

    /// <summary>
    /// The values that the user gave to <see cref="Settings"/>. Each choice of values is an instance of its own. The catalogue sets this
    /// just after construction, so a constructor that needs the values takes them as a parameter.
    /// </summary>
    public SettingValues Chosen { get; set; } = SettingValues.Defaults;

    /// <summary>The id with any chosen settings, from which the catalogue finds this instance again.</summary>
    public string FullId => Id + Chosen;

    /// <summary>The register in which the instructions count clock cycles, if they do.</summary>
    public virtual Register? CycleCounter => null;

    /// <summary>The cycles, or on a machine that counts none the steps, in a second of its own time.</summary>
    public virtual long TicksPerSecond => 1_000_000;

    /// <summary>No instruction that runs without a service takes more cycles than this.</summary>
    public virtual int MostTicksPerStep => CycleCounter is null ? 1 : 256;

    /// <summary>How the processor takes interrupts, if it does.</summary>
    public virtual InterruptController? Interrupts => null;

    /// <summary>
    /// A flag that makes the processor trap after each instruction: see <see cref="MachineEnvironment.Traced"/>.
    /// Compiled code does not look at it, so an instruction that sets it must then call a service.
    /// </summary>
    public virtual Register? TraceFlag => null;

    /// <summary>Whether its programs have a way to print. If not, their results are only in registers and memory.</summary>
    public virtual bool HasConsole => true;

    /// <summary>Whether programs for this machine normally rewrite their own instructions.</summary>
    public virtual bool ModifiesOwnCode => false;

    /// <summary>
    /// Whether running past the last instruction is a proper way to halt. <see cref="ReturnAddress"/> is then the address after it.
    /// </summary>
    public virtual bool HaltsAtEndOfCode => false;

    /// <summary>
    /// Whether zeros after the end of the program are a fault to run. They may be a real instruction, but only a lost program gets there.
    /// </summary>
    public virtual bool FaultsInEmptyMemory => false;

    /// <summary>
    /// Whether a whole program ends on arriving at <see cref="ReturnAddress"/>. If not, that is ordinary memory except during a call.
    /// </summary>
    public virtual bool ProgramsReturn => true;

    /// <summary>
    /// The bits of each register that programs are right to expect as zeros at the start. Checked and scrambled runs trust no others.
    /// </summary>
    public virtual ulong ClearRegisterBits => 0;

    /// <summary>The number of data addresses, from the first, that the system has set to zeros before a program starts.</summary>
    public virtual ulong ClearLowMemory => 0;

    /// <summary>The registers that hold nothing of use after an instruction, though it does not write them.</summary>
    public virtual IEnumerable<Register> RegistersUnsetBy(Form instruction) => [];

    /// <summary>For inferring an id: whether a program that assembles here shows that it was written for another of the family.</summary>
    public virtual bool IsMeantForAnother(LinkedProgram program) => false;

    public abstract MachineEnvironment CreateEnvironment();

    /// <summary>New screens, timers and the like for one machine's <see cref="Board"/>, besides its keyboard, mouse and speaker.</summary>
    public virtual IEnumerable<Device> CreateDevices(IHost host) => [];

    /// <summary>The memory that a program may use, to within a page. A space with no region here is usable throughout.</summary>
    public virtual IEnumerable<MemoryRegion> Regions(Image image) => [];

    /// <summary>A code address outside the program. Arriving there ends a call from C#, or the whole program.</summary>
    public abstract ulong ReturnAddress(Image image);

    public override string ToString() => Id;
}
