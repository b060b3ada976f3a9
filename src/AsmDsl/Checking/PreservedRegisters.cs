using System.Runtime.CompilerServices;
using AsmDsl.Execution;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>The registers that a routine must restore.</summary>
internal static class PreservedRegisters
{
    private static readonly ConditionalWeakTable<CallingConvention, Register[]> Known = [];

    /// <summary>The stack pointer, and then the callee-saved registers.</summary>
    public static Register[] Of(Machine machine) => Known.GetValue(
        machine.Convention, convention => [.. convention.CalleeSaved.Prepend(convention.StackPointer).OfType<Register>().Distinct()]);

    /// <summary>Those that one routine must restore, each with its position among all. Its arguments' and result's are its own.</summary>
    public static IEnumerable<(Register Register, int Index)> Of(RoutineSignature.Binding binding)
    {
        var places = binding.Arguments.Append(binding.Result).SelectMany(passing => passing?.Places ?? []);
        var own = places.Select(place => place.Register).ToHashSet();
        return Of(binding.Machine).Select((register, index) => (register, index)).Where(each => !own.Contains(each.register));
    }

    /// <summary>What returning adds to one of them.</summary>
    public static int AddedByReturn(Machine machine, Register register) =>
        register == machine.Convention.StackPointer ? machine.Convention.PoppedByReturn : 0;

    /// <summary>What each must hold after the routine that is being entered.</summary>
    public static ulong[] ValuesAfterReturn(Processor processor) => Array.ConvertAll(
        Of(processor.Machine),
        register => (processor.Peek(register) + (ulong)AddedByReturn(processor.Machine, register)) & Bits.Mask(register.Width));

    /// <summary>Faults unless a register holds a value. <paramref name="writer"/> is the instruction to blame, if that is known.</summary>
    public static void RequireRestored(Processor processor, Register register, ulong expected, ulong? writer)
    {
        var actual = processor.Peek(register);
        if (actual == expected)
        {
            return;
        }

        var formatter = new StateFormatter(processor);
        var isStackPointer = register == processor.Machine.Convention.StackPointer;
        var what = isStackPointer ? $"the stack pointer, {register}" : $"{register}, which it must preserve";
        var values = $"it should be {formatter.Value(expected, register.Width)} but is {formatter.Value(actual, register.Width)}";
        var blame = writer is { } address ? $"; {processor.Describe(address)} wrote it last" : string.Empty;
        var message = $"the routine returns without restoring {what}: {values}{blame}";
        throw new MachineFault(FaultKind.RegisterNotRestored, message) { Cause = writer };
    }
}
