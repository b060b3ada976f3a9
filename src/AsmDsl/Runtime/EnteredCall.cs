using AsmDsl.Checking;

namespace AsmDsl.Runtime;

/// <summary>A call that has reached its routine, with what is needed when that returns.</summary>
/// <param name="Simulator">The machine.</param>
/// <param name="Signature">The routine.</param>
/// <param name="Stack">The stack pointer at its entry.</param>
/// <param name="Preserved">What each preserved register must hold afterwards, or null if that is not checked.</param>
internal sealed record EnteredCall(Simulator Simulator, RoutineSignature Signature, ulong Stack, ulong[]? Preserved)
{
    /// <summary>For a debugger: the address of each argument that is an array.</summary>
    public long[] Addresses { get; init; } = [];

    public RoutineSignature.Binding Binding => Signature.On(Simulator.Processor.Machine);

    public void CheckReturn()
    {
        if (Preserved is null)
        {
            return;
        }

        var checks = Simulator.Checker?.Calls;
        foreach (var (register, index) in PreservedRegisters.Of(Binding))
        {
            PreservedRegisters.RequireRestored(Simulator.Processor, register, Preserved[index], checks?.LastWriterOf(register));
        }

        checks?.CheckReturn(Binding.Result, Stack);
    }
}
