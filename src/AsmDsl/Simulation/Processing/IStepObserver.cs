namespace AsmDsl.Simulation;

/// <summary>Sees instructions as they run: all of them, which keeps a machine in the interpreter, or only those at some places.</summary>
/// <remarks>
/// It is asked before each instruction that it wants to see, and told after it. It is also asked and told at other steps, whenever the
/// processor happens to be between tiers, so it must look at the machine to know where that is.
/// </remarks>
internal interface IStepObserver
{
    /// <summary>Whether it comes after the others, because it may take the instruction's place.</summary>
    bool GoesLast => false;

    /// <summary>Names the instructions that it must see. After they change, it must be given to <see cref="Processor.Observe"/>.</summary>
    void AddPlaces(ObservedPlaces places)
    {
    }

    /// <summary>Whether it must see the next instruction wherever that is, and be asked again after it.</summary>
    bool NeedsSingleStep(Processor processor) => true;

    Verdict BeforeStep(Processor processor) => Verdict.Run;

    void AfterStep(Processor processor, Instruction instruction)
    {
    }
}
