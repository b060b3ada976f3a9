using System.ComponentModel;
using AsmDsl.Checking;
using AsmDsl.Isa;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl;

/// <summary>
/// One fresh machine with a program loaded. Its memory and registers last from one call to the next. An instance is for one thread at a
/// time; any number of instances may share an image.
/// </summary>
public partial class Simulator
{
    private Breakpoints? breakpoints;

    /// <summary>Loads a program for any machine.</summary>
    /// <exception cref="ArgumentException">The options have a setting that the machine does not take.</exception>
    public Simulator(ProgramImage image, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(image);
        Image = image;
        CheckSettings(image.Image.Machine, options);
        Processor = ProgramLoader.Load(image, options ?? RunOptions.Default);
    }

    /// <summary>Loads a program that must be for one family of machines. It is meant for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Simulator(ProgramImage image, RunOptions? options, string family)
        : this(image, options)
    {
        if (Processor.Machine.Family != family)
        {
            throw new ArgumentException($"The image is for {image.Machine}, which {family}Simulator does not run.", nameof(image));
        }
    }

    /// <summary>The program.</summary>
    public ProgramImage Image { get; }

    /// <summary>The instructions that this machine has executed in all.</summary>
    public long Steps => Processor.Steps;

    /// <summary>The clock cycles that this machine has taken in all. On a machine that counts none, a step takes one.</summary>
    public long Cycles => Processor.Cycles;

    /// <summary>
    /// The address of the next instruction. Setting it makes <see cref="Step"/> and <see cref="Continue"/> go on from there.
    /// </summary>
    public long Pc
    {
        get => (long)Processor.Pc;
        set
        {
            if (activity != Activity.Running)
            {
                Begin(Activity.Running);
            }

            Processor.JumpTo((ulong)value);
        }
    }

    /// <summary>The source line of the next instruction.</summary>
    public SourceLocation Location =>
        Image.Image.SourceMap.Find(Processor.Machine.CodeSpace, Processor.Pc)?.Location ?? SourceLocation.None;

    /// <summary>The machine's data memory.</summary>
    public SimulatorMemory Memory => field ??= new SimulatorMemory(Processor);

    /// <summary>The files and devices that the program can open.</summary>
    public SimulatorFiles Files => Processor.Host.Files;

    /// <summary>The places at which the machine pauses.</summary>
    public Breakpoints Breakpoints => breakpoints ??= new Breakpoints(this);

    /// <summary>What the program has written, in calls too, since the machine was made or a run last started.</summary>
    public string Output => Processor.Host.Output;

    /// <summary>The machine's own figures so far, besides its steps. Each machine's page lists them.</summary>
    public IReadOnlyList<(string Name, string Value)> Statistics => [.. Processor.Environment.Statistics(Processor)];

    internal Processor Processor { get; }

    /// <summary>Null unless the run is checked.</summary>
    internal Checker? Checker => Processor.Monitor as Checker;

    internal bool IsFinished => activity == Activity.Finished;

    /// <summary>Runs the whole program from its entry, until it ends or reaches a breakpoint.</summary>
    /// <param name="input">The text that it reads.</param>
    /// <exception cref="MachineFaultException">The program faulted or ran out of steps.</exception>
    /// <exception cref="InvalidOperationException">The program has no entry.</exception>
    public RunResult Run(string input = "")
    {
        Start(input);
        return Continue();
    }

    /// <summary>Gets ready to run the whole program, for <see cref="Step"/> or <see cref="Continue"/>.</summary>
    /// <param name="input">The text that it reads.</param>
    /// <exception cref="InvalidOperationException">The program has no entry.</exception>
    public void Start(string input = "")
    {
        SetInput(input);
        StartProgram();
    }

    /// <summary>Replaces the text that the program has yet to read.</summary>
    public void SetInput(string input)
    {
        ArgumentNullException.ThrowIfNull(input);
        Processor.Host.SetInput(input);
    }

    /// <summary>Executes one instruction, starting the program if need be. Returns false once the program has ended.</summary>
    /// <exception cref="MachineFaultException">The instruction faulted.</exception>
    public bool Step()
    {
        Resume(StepOnce);
        return activity == Activity.Running;
    }

    /// <summary>Runs on until the program ends or reaches a breakpoint, starting it if need be.</summary>
    /// <exception cref="MachineFaultException">
    /// The program faulted, or ran out of steps. After that it may be continued, with as many again.
    /// </exception>
    public RunResult Continue()
    {
        Resume(ExecuteToLimit);
        var host = Processor.Host;
        return new RunResult
        {
            Output = host.Output,
            Error = host.Error,
            Steps = LastSteps,
            Cycles = LastCycles,
            ExitCode = Processor.ExitStatus ?? 0,
            HaltCode = Processor.Environment.HaltCode,
            IsFinished = IsFinished,
        };
    }

    /// <summary>Reads a register, by any name that the machine's assembly language has for it.</summary>
    /// <typeparam name="T">An integer type, <c>bool</c>, <c>char</c>, <c>float</c>, <c>double</c> or <c>BigInteger</c>.</typeparam>
    public T GetRegister<T>(string name)
    {
        var register = RegisterNames.Require(Processor.Machine, name);
        return Scalars.FromBits<T>(Processor, Processor[register], register.Width);
    }

    /// <summary>Writes a register, by any name that the machine's assembly language has for it.</summary>
    /// <typeparam name="T">An integer type, <c>bool</c>, <c>char</c>, <c>float</c>, <c>double</c> or <c>BigInteger</c>.</typeparam>
    public void SetRegister<T>(string name, T value)
    {
        var register = RegisterNames.Require(Processor.Machine, name);
        Processor[register] = Scalars.ToBits(Processor, value, register.Width);
        HasSetRegisters = true;
    }

    internal static long AddressOf(Linking.Image image, string label)
    {
        if (image.FindSymbol(label) is { } symbol)
        {
            return symbol.Value;
        }

        var suggestion = Spelling.Suggest(label, image.Symbols.Select(known => known.Name));
        throw new ArgumentException($"The program has no label '{label}'{suggestion}", nameof(label));
    }

    internal long AddressOf(string label) => AddressOf(Image.Image, label);

    /// <summary>Runs on until <see cref="Steps"/> reaches a count at the most, which is no fault.</summary>
    internal void RunUntil(long steps) => Resume(() => Execute(steps));

    private static void CheckSettings(Machine machine, RunOptions? options)
    {
        if (options?.Settings is null)
        {
            return;
        }

        foreach (var (name, value) in options.Settings)
        {
            var setting = machine.Settings.FirstOrDefault(candidate => candidate.Name == name);
            if (setting is null)
            {
                var known = machine.Settings.Count == 0 ? "none" : string.Join(", ", machine.Settings.Select(each => each.Name));
                throw new ArgumentException($"{machine.Id} has no setting '{name}'; it has {known}.", nameof(options));
            }

            if (setting.IsFixed && value != machine.Chosen[setting])
            {
                var id = FormattableString.Invariant($"{machine.Id}+{name}={value}");
                throw new ArgumentException($"The setting '{name}' is fixed at assembly; use the id {id}.", nameof(options));
            }

            if (value < setting.Minimum || value > setting.Maximum)
            {
                var range = FormattableString.Invariant($"{setting.Minimum} to {setting.Maximum}, not {value}");
                throw new ArgumentException($"The setting '{name}' may be {range}.", nameof(options));
            }
        }
    }
}
