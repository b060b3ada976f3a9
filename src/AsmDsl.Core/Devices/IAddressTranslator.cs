using AsmDsl.Execution;

namespace AsmDsl.Devices;

/// <summary>An MMU: a device that turns the addresses that instructions use into memory's. While it is on, code is interpreted.</summary>
/// <remarks>Services, tests and debuggers use memory's own addresses. No instruction may cross from one page to another.</remarks>
internal interface IAddressTranslator
{
    bool IsOn { get; }

    /// <summary>Translates for the program, and may fault. Null drops a load or a store, and must not be given for a fetch.</summary>
    /// <param name="address">The virtual address.</param>
    /// <param name="access">What it is for.</param>
    /// <param name="instruction">For a load or a store: the first unit of its instruction, which may name a mode.</param>
    ulong? Translate(ulong address, MemoryAccess access, ulong instruction);

    /// <summary>Translates without checking permissions or leaving a trace. Null if nothing is mapped there.</summary>
    ulong? Probe(ulong address);
}
