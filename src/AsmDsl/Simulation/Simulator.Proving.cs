using AsmDsl.Runtime;

namespace AsmDsl;

// What a proof needs of a real machine.
public partial class Simulator
{
    private bool isIntercepting;

    /// <summary>
    /// Whether a call faults if it changes a preserved register, as in a checked run. A proof asks it of scrambled machines.
    /// </summary>
    internal bool EnforcesConvention { get; set; }

    /// <summary>Whether the user has written a register. If not, those of a machine that has not run are all still unset.</summary>
    internal bool HasSetRegisters { get; private set; }

    /// <summary>Whether the next call or run starts by clearing up after the last.</summary>
    internal bool NeedsRecovery => activity != Activity.Idle;

    /// <summary>The routine that some code would call first, or null. The code is stopped before it touches the machine.</summary>
    internal RoutineSignature? Intercept(Action call)
    {
        isIntercepting = true;
        try
        {
            call();
            return null;
        }
        catch (InterceptedException intercepted)
        {
            return intercepted.Signature;
        }
        finally
        {
            isIntercepting = false;
        }
    }

    internal void Announce(RoutineSignature signature)
    {
        if (isIntercepting)
        {
            throw new InterceptedException(signature);
        }
    }

    private sealed class InterceptedException(RoutineSignature signature) : Exception
    {
        public RoutineSignature Signature { get; } = signature;
    }
}
