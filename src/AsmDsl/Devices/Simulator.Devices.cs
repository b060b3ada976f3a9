namespace AsmDsl;

// Runs that pause by the machine's own clock.
public partial class Simulator
{
    /// <summary>Continues to a tick or a count of frames, with the whole step limit for that, so a game can go on and on.</summary>
    internal RunResult ContinueTo(long tick, long frame)
    {
        RequireAtRest();
        baseline = baseline with { StepsForLimit = Steps };
        Processor.Driver.PauseAt(tick, frame);
        try
        {
            return Continue();
        }
        finally
        {
            Processor.Driver.PauseAt();
        }
    }
}
