using System.Reflection.Emit;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL that finds where the host keeps the cells of one space.</summary>
internal interface ICellLocator
{
    /// <summary>Writes the checks of an access, and returns what pushes the host's address of its cells.</summary>
    /// <param name="access">The access, with an address that is a constant or is in a local.</param>
    /// <param name="miss">Where to go if it must be left to the interpreter.</param>
    /// <param name="found">What this path has checked already, and needs no second check.</param>
    Action Locate(CellAccess access, Label miss, KnownMemory found);
}
