namespace AsmDsl.Simulation;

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
