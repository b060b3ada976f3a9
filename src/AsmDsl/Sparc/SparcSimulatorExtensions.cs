using AsmDsl.Machines.Sparc;

namespace AsmDsl.Sparc;

/// <summary>Reaches the devices of SPARC machines.</summary>
public static class SparcSimulatorExtensions
{
    /// <summary>The gx display of a <c>sparc-isem</c> machine.</summary>
    /// <exception cref="InvalidOperationException">The machine is of another kind.</exception>
    public static GxDisplay GetDisplay(this Simulator simulator)
    {
        ArgumentNullException.ThrowIfNull(simulator);
        return simulator.Processor.Environment is IsemMonitor
            ? new GxDisplay(simulator.Processor.Board)
            : throw new InvalidOperationException($"Only sparc-isem has a gx display, and this machine is {simulator.Image.Machine}.");
    }
}
