using AsmDsl.Execution;

namespace AsmDsl.Devices;

/// <summary>How a service reaches its machine's board.</summary>
internal static class BoardAccess
{
    extension(IMachineState machine)
    {
        /// <summary>The clock, interrupt lines and devices. Asking makes them, which stops a solver, so ask only to use them.</summary>
        public Board Board => machine is IBoardHost host ? host.Board : throw new NotSupportedException("This machine has no board.");

        /// <summary>Where in memory an instruction would find an address, or null if the MMU is on and does not map it.</summary>
        public ulong? PhysicalAddressOf(ulong address) => machine is IBoardHost { Translator: { } mmu } ? mmu.Probe(address) : address;
    }
}
