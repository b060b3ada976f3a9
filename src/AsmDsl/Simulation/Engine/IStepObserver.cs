namespace AsmDsl.Simulation;

/// <summary>What an observer wants done about the instruction that is next.</summary>
internal enum Verdict
{
    Run,
    Pause,

    /// <summary>The observer has moved the machine on itself.</summary>
    Skip,
}

/// <summary>Sees every instruction, which keeps a machine in the interpreter.</summary>
internal interface IStepObserver
{
    /// <summary>Whether it comes after the others, because it may take the instruction's place.</summary>
    bool GoesLast => false;

    Verdict BeforeStep(Processor processor) => Verdict.Run;

    void AfterStep(Processor processor, Instruction instruction)
    {
    }
}
