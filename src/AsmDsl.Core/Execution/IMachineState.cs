using System.Numerics;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>A running machine, as its environment sees it. To fault, throw <see cref="MachineFault"/>.</summary>
internal interface IMachineState
{
    Image Image { get; }

    MachineEnvironment Environment { get; }

    /// <summary>The outside world, as far as the user has given the program one.</summary>
    IHost Host { get; }

    /// <summary>The address of the instruction that is running, or that runs next.</summary>
    ulong Pc { get; }

    /// <summary>When that instruction is in the delay slot of a taken jump: where control goes after it.</summary>
    ulong? PendingTarget { get; }

    long Steps { get; }

    ulong this[Register register] { get; set; }

    /// <summary>Writes the low bits of a register. It is no use of the rest, which stays as it was.</summary>
    void WriteLow(Register register, ulong value, int width);

    /// <summary>Reads as the program would, faults included.</summary>
    ulong Load(MemorySpace space, ulong address, int cells = 1);

    /// <summary>Writes as the program would, faults included.</summary>
    void Store(MemorySpace space, ulong address, ulong value, int cells = 1);

    /// <summary>Copies one cell of data as the program would. Unlike a load, it is no use of the value.</summary>
    void Copy(ulong to, ulong from);

    /// <summary>Exchanges two cells of data, with all that is known about them.</summary>
    void Exchange(ulong first, ulong second);

    /// <summary>The integer that an unbounded register or cell holds.</summary>
    BigInteger DecodeInteger(ulong word);

    /// <summary>The word to put in an unbounded register or cell. It lasts only while a register or cell holds it.</summary>
    ulong EncodeInteger(BigInteger value);

    /// <summary>Sends loads and stores of a range to a device.</summary>
    void Attach(MemorySpace space, ulong start, ulong length, IDevice device);

    /// <summary>Abandons the rest of the current instruction, which still counts as a step, and continues elsewhere.</summary>
    void Divert(ulong pc, ulong? pendingTarget = null);

    /// <summary>Ends the run once the current instruction has finished.</summary>
    void Halt(int exitStatus = 0);

    /// <summary>Names the source line of an address for a message, as <c>file(line,column)</c>, or else gives the address.</summary>
    string Describe(ulong codeAddress);
}
