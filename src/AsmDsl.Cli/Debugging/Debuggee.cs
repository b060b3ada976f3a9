using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>The program that is loaded, and all that the debugger knows about it.</summary>
internal sealed class Debuggee(Timeline timeline, CodeView code, DebugConsole console)
{
    private const int UsualWidth = 80, UsualHeight = 24;

    public Timeline Timeline => timeline;

    public CodeView Code => code;

    public DebugConsole Console => console;

    public StopPoints Points { get; } = new();

    /// <summary>The registers as of the last stop or edit.</summary>
    public List<RegisterState> Registers { get; private set; } = RegisterState.ReadAll(timeline.Processor);

    public Processor Processor => timeline.Processor;

    public StateFormatter Formatter => new(Processor);

    public Expressions Expressions => new(Processor);

    public void RefreshRegisters() => Registers = RegisterState.ReadAll(Processor, Registers);

    /// <summary>Says where the program is and how it came to stop there.</summary>
    /// <param name="reason">Why it stopped, if not simply because the command was done.</param>
    /// <param name="store">What a single step wrote to memory.</param>
    public void ShowStop(string? reason = null, string? store = null)
    {
        var screen = console.Terminal.Output;
        var draws = screen.HasCursor && console.IsTyped;
        if (draws)
        {
            console.EndLine();
            var (width, height) = (System.Console.WindowWidth, System.Console.WindowHeight);
            screen.Write(Screen.Draw(this, console.Written, screen.HasColor, width > 1 ? width : UsualWidth, height > 1 ? height : UsualHeight));
        }

        // A view changes along with what it is made of, so it is no news.
        var changes = Registers.Where(state => state.HasChanged && state.Register.View is null)
            .Select(state => state.ToString()).Append(store).OfType<string>().ToList();
        if (changes.Count > 0 && (!draws || changes.Count <= 2))
        {
            console.WriteLine("changed: " + string.Join(", ", changes));
        }

        if (reason is not null)
        {
            console.WriteLine(reason);
        }

        if (timeline.Fault is { } fault)
        {
            console.WriteLine("Fault: " + fault.Message);
            console.WriteLine(fault.Kind == FaultKind.EndOfInput
                ? "Give it more with 'input TEXT', and go on."
                : "Use 'back' to see how it got here, or change something and go on.");
        }
        else if (timeline.Simulator.IsFinished)
        {
            console.WriteLine(Processor.ExitStatus is 0 or null ? "Program exited normally." : $"Program exited with status {Processor.ExitStatus}.");
        }
        else
        {
            var place = draws ? Formatter.Place(Processor.Machine.CodeSpace, Processor.Pc) : Formatter.Where(Processor.Pc);
            console.WriteLine($"step {timeline.Steps}, at {place}: {code.Decode(Processor, Processor.Pc).Text}");
        }
    }

    /// <summary>The addresses that a word names: <c>FILE:LINE</c>, <c>:LINE</c>, or an expression.</summary>
    public ulong[] Places(string word) => word.LastIndexOf(':') is >= 0 and var colon
        ? code.AddressesOf(word[..colon], OptionValues.Number("a line", word[(colon + 1)..], 1, int.MaxValue), Processor.Pc)
        : [Expressions.CodeAddress(word)];
}
