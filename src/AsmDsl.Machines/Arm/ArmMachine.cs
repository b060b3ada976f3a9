using AsmDsl.Analysis;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>What the 32-bit ARM machines share. Each subclass is one id, with its own dialect, layout and supervisor calls.</summary>
internal abstract class ArmMachine : Machine
{
    /// <summary>The number of the supervisor call that halts in ARMSim#, as it did in ARM's own first simulator.</summary>
    protected const int HaltCall = 0x11;

    private const string UnhandledName = "unhandled supervisor call";

    private static readonly FaultSite NoBuiltin = new(FaultKind.IllegalInstruction, _ => "this is an undefined instruction");

    /// <param name="keepsToConvention">Whether hand-written routines are expected to keep to the C convention.</param>
    protected ArmMachine(bool keepsToConvention)
    {
        Spaces = [Cpu.Memory];
        CConvention = new ArmConvention(Cpu, keepsToConvention);
        Instructions = new InstructionSet(Cpu.Memory, unitCells: 4, wordWidth: 32);
        AddBuiltin();
        ArmInstructions.AddTo(this);
        ArmGnuDirectives.AddTo(Instructions);
        ArmGnuDialect.AddPrefixedNames(Cpu.Integer);
    }

    public ArmCpu Cpu { get; } = new();

    public override string Family => "Arm";

    public override RegisterFile Registers => Cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public sealed override InstructionSet Instructions { get; }

    public sealed override CallingConvention Convention => CConvention;

    public CConvention CConvention { get; }

    public sealed override MachineAdvisor Advisor => field ??= new ArmAdvisor(this);

    public override MachineManual Manual => ArmManual.Instance;

    /// <summary>
    /// Whether <c>ldr</c> and <c>adr</c> may name a label of another section, if that is near enough. GNU as refuses one.
    /// </summary>
    public virtual bool ReachesOtherSections => false;

    public override ulong ReturnAddress(Image image) => 0xFFFFFFF0;

    /// <summary>What <c>svc</c> does with its number.</summary>
    public void SupervisorCall(IrBuilder e, int number) => e.Call(FindSupervisorCall(number) ?? Unhandled(number));

    /// <summary>Whether a supervisor call with this number can only be a fault.</summary>
    public bool LacksSupervisorCall(int number) => FindSupervisorCall(number) is null;

    /// <summary>Says that a supervisor call has no handler here, and which id has one.</summary>
    public string DescribeUnhandled(int number)
    {
        var owner = number switch
        {
            0 => "it is a system call on arm, and prints a character on arm-armsim",
            _ when ArmSimCalls.Has(number) => "it is one of the calls of ARMSim#, on arm-armsim",
            >= 0x200 and <= 0x2FF => "it belongs to the board plug-in of ARMSim#, which is not simulated",
            Semihosting.Number => "of the semihosting calls only the exit is simulated, on arm-armsim and arm-keil",
            _ => "no ARM machine has one",
        };
        return FormattableString.Invariant($"svc 0x{number:x} has no handler on {Id}; {owner}");
    }

    /// <summary>The handler of a supervisor call, or null if there is none.</summary>
    protected abstract Service? FindSupervisorCall(int number);

    /// <summary>Analysis goes on after it, since the writer may have meant it to return.</summary>
    private Service Unhandled(int number) =>
        new(UnhandledName, _ => throw new MachineFault(FaultKind.UnhandledTrap, DescribeUnhandled(number)))
        {
            Writes = [Cpu.R[0], Cpu.C],
            Halts = Halting.Sometimes,
        };

    /// <summary>To a real processor this is one more udf, so it must come before that in the table.</summary>
    private void AddBuiltin()
    {
        var number = ValueOperand.Unsigned("number", 12, "number of the function");
        Instructions.Instruction(".builtin", $"{number}", $"1110 0111 1111 1011 {number:11-4} 1111 {number:3-0}",
            "Does the work of a function of the built-in library.", Run).SpecialCase().TextOnly();

        void Run(InstructionBuilder e)
        {
            if (Linking is CLibrary && CLibrary.ServiceFor(e.NumberOf(number), CConvention) is { } service)
            {
                e.Call(service);
            }
            else
            {
                e.Fault(NoBuiltin);
            }
        }
    }
}
