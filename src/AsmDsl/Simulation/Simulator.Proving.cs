using AsmDsl.Runtime;

namespace AsmDsl;

// What a proof needs of a real machine.
public partial class Simulator
{
    private bool isIntercepting;

    /// <summary>Gives a fresh machine the registers and memory of another that has the same image and options.</summary>
    internal void CopyFrom(Simulator original)
    {
        activity = original.activity;
        Processor.CopyFrom(original.Processor);
    }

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
