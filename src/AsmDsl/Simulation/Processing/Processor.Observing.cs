namespace AsmDsl.Simulation;

// Breakpoints, stubs and the like.
//
// A machine whose observers name places runs the version of its program for those places. Compiled code in that version never runs an
// instruction that they must see, so it needs no test for them, and other machines' code is not touched.
internal sealed partial class Processor
{
    // Whether the observers have changed since the version of the program was chosen.
    private bool havePlacesChanged;

    // Whether an observer has asked to see the next instruction.
    private bool needsSingleStep;

    /// <summary>They are asked in the order in which they were added, except for those that go last.</summary>
    public IStepObserver[] Observers { get; private set; } = [];

    /// <summary>Adds an observer, or notes that its places have changed.</summary>
    public void Observe(IStepObserver observer)
    {
        if (Array.IndexOf(Observers, observer) < 0)
        {
            IStepObserver[] all = [.. Observers, observer];
            Observers = [.. Array.FindAll(all, each => !each.GoesLast), .. Array.FindAll(all, each => each.GoesLast)];
        }

        ForgetPlaces();
    }

    public void Unobserve(IStepObserver observer)
    {
        Observers = Array.FindAll(Observers, each => each != observer);
        ForgetPlaces();
    }

    /// <summary>The next version is chosen only when it is to run, so setting many breakpoints does not make a version for each.</summary>
    private void ForgetPlaces()
    {
        SwitchTo(Program.Unobserved);
        havePlacesChanged = Observers.Length > 0;
        needsSingleStep = false;
        EndBurst();
    }

    private void SwitchTo(SharedProgram version)
    {
        Program = version;
        pageStart = ulong.MaxValue;
    }

    private Verdict AskObservers()
    {
        var asked = Observers;
        foreach (var observer in asked)
        {
            var verdict = observer.BeforeStep(this);
            if (verdict != Verdict.Run)
            {
                return verdict;
            }
        }

        // This comes second, because a breakpoint's callback may have changed the observers.
        PrepareForObservers();
        return Verdict.Run;
    }

    private void PrepareForObservers()
    {
        if (havePlacesChanged)
        {
            var places = new ObservedPlaces();
            foreach (var observer in Observers)
            {
                observer.AddPlaces(places);
            }

            SwitchTo(Program.ObservedAt(places));
            havePlacesChanged = false;
        }

        needsSingleStep = false;
        foreach (var observer in Observers)
        {
            needsSingleStep |= observer.NeedsSingleStep(this);
        }
    }

    private void TellObservers(Instruction instruction)
    {
        foreach (var observer in Observers)
        {
            observer.AfterStep(this, instruction);
        }
    }
}
