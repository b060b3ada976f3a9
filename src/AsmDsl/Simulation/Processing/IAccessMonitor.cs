using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Is told of the accesses that instrumented IR cannot see: those of the environment and of the user. It may fault.</summary>
internal interface IAccessMonitor
{
    /// <summary>A call or run is starting.</summary>
    void BeginActivity();

    void ReadingRegister(Register register);

    /// <summary>The low <paramref name="width"/> bits of a register are about to be written.</summary>
    void WritingRegister(Register register, int width);

    void Loaded(MemorySpace space, ulong address, int cells);

    void Storing(MemorySpace space, ulong address, int cells);

    /// <summary>The user is about to write data cells.</summary>
    void Poking(ulong address, int cells);

    /// <summary>A data cell is about to be copied, which is no use of its value.</summary>
    void Copying(ulong to, ulong from);

    void Exchanged(ulong first, ulong second);

    void DeviceAttached(MemorySpace space, ulong start, ulong length);

    /// <summary>A stub has stood in for a routine, and no return instruction will run.</summary>
    void ReturningFromStub(ulong returnAddress);

    /// <summary>What a snapshot must keep besides the hidden registers and spaces.</summary>
    object Save();

    void Restore(object saved);
}
