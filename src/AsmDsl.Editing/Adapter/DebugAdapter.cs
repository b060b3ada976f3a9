using System.Diagnostics;
using System.Text;
using AsmDsl.Debugging;
using Debugger = AsmDsl.Debugging.Debugger;

namespace AsmDsl.Editing.Adapter;

/// <summary>Serves one editor with the Debug Adapter Protocol, as a client of the debugger's engine.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>One thread does everything. While the program runs, requests are served from the engine's callbacks, between slices
/// and during a wait for input. A request that would move or change the machine is refused there.</item>
/// <item>Breakpoints need the assembled program, so the <c>initialized</c> event follows the launch.</item>
/// <item>Whatever a request throws becomes its answer. Only <c>disconnect</c> or the end of the input ends the adapter.</item>
/// </list>
/// </remarks>
internal sealed class DebugAdapter : IDisposable
{
    private const string InputCommand = "input ";

    // Requests that come this soon after a step wait for its end, so that a key held down does not have steps refused.
    private static readonly TimeSpan QuickMove = TimeSpan.FromMilliseconds(100);

    private static readonly string[] Capabilities =
    [
        "ConfigurationDoneRequest", "ConditionalBreakpoints", "FunctionBreakpoints", "InstructionBreakpoints", "DataBreakpoints",
        "DataBreakpointBytes", "StepBack", "SteppingGranularity", "SetVariable", "SetExpression", "EvaluateForHovers",
        "ReadMemoryRequest", "WriteMemoryRequest", "DisassembleRequest", "ExceptionInfoRequest", "DelayedStackTraceLoading",
        "TerminateRequest",
    ];

    private readonly Connection connection;
    private readonly IAdapterHost host;
    private readonly ProgramTerminal terminal;
    private readonly Stopwatch moveTime = new();
    private ProgramStreams? streams;
    private Places places = new();
    private Session? session;
    private Request? pendingLaunch;

    // Not null while the engine is carrying out a command.
    private CancellationTokenSource? pause;
    private bool takesInvalidation;
    private bool hasStarted;
    private bool mustTerminate;
    private bool hasDisconnected;

    private DebugAdapter(Connection connection, IAdapterHost host)
    {
        this.connection = connection;
        this.host = host;
        terminal = new ProgramTerminal(connection, WaitForRequest, OnProgress);
    }

    private bool IsOver => hasDisconnected || connection.HasEnded;

    private Session Launched => session ?? throw new DebuggerException("no program has been launched");

    public static void Run(Stream input, Stream output, IAdapterHost host)
    {
        using var adapter = new DebugAdapter(new Connection(input, output), host);
        while (!adapter.IsOver)
        {
            adapter.Serve(Timeout.InfiniteTimeSpan);
        }

        adapter.session?.End(status: null);
    }

    public void Dispose() => streams?.Dispose();

    /// <summary>Serves the next request if one comes in time, and says whether one did.</summary>
    private bool Serve(TimeSpan patience)
    {
        var request = connection.Take(patience);
        if (request is not null)
        {
            Handle(request);
        }

        if (IsOver || mustTerminate)
        {
            pause?.Cancel();
        }

        return request is not null;
    }

    private void Handle(Request request)
    {
        try
        {
            Dispatch(request);
            connection.Answer(request);
        }
        catch (Exception failure)
        {
            var isUsersMistake =
                failure is DebuggerException or IOException or ArgumentException or NotSupportedException or FormatException;
            var message = isUsersMistake ? failure.Message : $"the debugger has failed: {failure}";
            if (request.IsAnswered)
            {
                // The editor takes the program to be running, and nothing will now say that it has stopped.
                terminal.Say($"asmdsl: {message}\n", "stderr");
                Terminate();
            }

            connection.Refuse(request, message);
        }
    }

    private void Dispatch(Request request)
    {
        var arguments = request.Arguments;
        switch (request.Command)
        {
            case "initialize":
                places = new Places(arguments.Flag("linesStartAt1") == false ? 0 : 1, arguments.Flag("columnsStartAt1") == false ? 0 : 1);
                takesInvalidation = arguments.Flag("supportsInvalidatedEvent") == true;
                connection.Answer(request, Capabilities.ToDictionary(name => "supports" + name, _ => true));
                break;
            case "launch":
                Launch(request);
                break;
            case "configurationDone":
                Start(request);
                break;
            case "setExceptionBreakpoints":
                break;
            case "threads":
                var thread = new { Id = Session.ThreadId, Name = session?.Plan.Image.Machine.Id ?? "program" };
                connection.Answer(request, new { Threads = new[] { thread } });
                break;
            case "pause":
                pause?.Cancel();
                break;
            case "asmdsl/key":
                terminal.Key(arguments.RequiredText("key"), arguments.Flag("down") ?? true);
                break;
            case "evaluate" when InputIn(arguments) is { } line:
                terminal.TypeLine(line);
                connection.Answer(request, new { Result = string.Empty, VariablesReference = 0 });
                break;
            case "terminate":
                connection.Answer(request);
                Terminate();
                break;
            case "disconnect":
                // The editor may end the process once it has its answer, so the program's files are written first.
                session?.End(status: null);
                hasDisconnected = true;
                break;
            default:
                DispatchToSession(request);
                break;
        }
    }

    private void DispatchToSession(Request request)
    {
        if (Launched.FindLiveHandler(request.Command) is { } handler)
        {
            connection.Answer(request, handler(request.Arguments));
        }
        else if (Launched.FindEdit(request.Command) is { } edit)
        {
            RequireStopped();
            connection.Answer(request, edit(request.Arguments));
            Launched.Screen.Show();
            if (takesInvalidation)
            {
                // One change may show in several places, and a new pc moves the top frame.
                connection.Raise("invalidated", new { Areas = (string[])["stacks", "variables"] });
            }
        }
        else
        {
            var move = Launched.FindMove(request) ?? throw new DebuggerException($"the request '{request.Command}' is not supported");
            RequireStopped();
            connection.Answer(request, request.Command == "continue" ? new { AllThreadsContinued = true } : null);
            Move(move, endsAtSameFault: request.Command == "continue");
        }
    }

    /// <summary>The line of input in something typed in the debug console, or null if it is an expression.</summary>
    private string? InputIn(Fields arguments)
    {
        var text = arguments.RequiredText("expression");
        if (arguments.Text("context") != "repl")
        {
            return null;
        }

        if (pause is not null || text == ProgramTerminal.EndOfInput)
        {
            return text;
        }

        return text.StartsWith(InputCommand, StringComparison.Ordinal) ? text[InputCommand.Length..] : null;
    }

    private void RequireStopped()
    {
        if (pause is not null || Launched.HasEnded)
        {
            throw new DebuggerException(Launched.HasEnded ? "the program has ended" : "the program is running; pause it first");
        }
    }

    private void Launch(Request request)
    {
        if (session is not null || pendingLaunch is not null)
        {
            throw new DebuggerException("a program has been launched already");
        }

        var plan = new LaunchPlan(request.Arguments, host, connection);
        var files = host.OpenFolder(plan.Folder, text => terminal.Say(text));
        streams?.Dispose();
        streams = new ProgramStreams(terminal);
        streams.Input.Append(Encoding.UTF8.GetBytes(plan.Input ?? string.Empty), isLast: false);

        // Some machines read all their input as they start. If it was given, that is all of it; otherwise the user is asked now.
        terminal.IsClosed = plan.Input is not null;
        pendingLaunch = request;
        try
        {
            var image = new ProgramImage(plan.Image);
            var debugger = WhileRunning(_ => new Debugger(image, plan.Sources, plan.Options, streams, files, plan.Routine?.Launch));
            session = new Session(connection, terminal, plan, debugger, places);
        }
        finally
        {
            pendingLaunch = null;
            terminal.IsClosed = false;
        }

        connection.Answer(request);
        if (mustTerminate)
        {
            Terminate();
        }
        else
        {
            connection.Raise("initialized");
        }
    }

    private void Start(Request request)
    {
        var debugger = Launched.Debugger;
        connection.Answer(request);
        if (hasStarted || pause is not null)
        {
            return;
        }

        hasStarted = true;
        if (debugger.Fault is not null || Launched.Plan.StopsOnEntry)
        {
            Launched.Report(new StopEvent(debugger.Fault is null ? StopReason.Start : StopReason.Fault));
        }
        else
        {
            Move(debugger.Start, endsAtSameFault: false);
        }
    }

    private void Move(Func<CancellationToken, StopEvent> move, bool endsAtSameFault)
    {
        var debugger = Launched.Debugger;
        long? faultStep = debugger.Fault is null ? null : debugger.Steps;
        Launched.Screen.Resume();
        var stop = WhileRunning(move);
        if (IsOver || mustTerminate)
        {
            Terminate();
        }
        else if (endsAtSameFault && stop.Reason == StopReason.Fault && debugger.Steps == faultStep)
        {
            Launched.EndAtFault();
        }
        else
        {
            Launched.Report(stop);
        }
    }

    private T WhileRunning<T>(Func<CancellationToken, T> command)
    {
        using var source = new CancellationTokenSource();
        pause = source;
        moveTime.Restart();
        try
        {
            return command(source.Token);
        }
        finally
        {
            pause = null;
        }
    }

    /// <summary>Ends the program, now or as soon as the engine has paused.</summary>
    private void Terminate()
    {
        mustTerminate = pause is not null;
        if (mustTerminate)
        {
            return;
        }

        if (session is null)
        {
            connection.Raise("terminated");
        }

        session?.End(status: null);
    }

    private void OnProgress(bool isReplay)
    {
        if (session is null || pause is null)
        {
            return;
        }

        if (!isReplay)
        {
            session.Screen.Advance();
        }

        while (!pause.IsCancellationRequested)
        {
            var lead = isReplay ? TimeSpan.Zero : session.Screen.Lead;
            var mustWait = lead >= TimeSpan.FromMilliseconds(1);
            if (!mustWait && moveTime.Elapsed < QuickMove)
            {
                return;
            }

            var patience = TimeSpan.FromTicks(Math.Clamp(lead.Ticks, 0, QuickMove.Ticks));
            if (!Serve(patience) && !mustWait)
            {
                return;
            }
        }
    }

    private void WaitForRequest()
    {
        // An editor offers its console only once the launch has been answered.
        if (pendingLaunch is not null)
        {
            connection.Answer(pendingLaunch);
        }

        session?.Screen.Show();
        var version = session?.Debugger.StopPoints.Version;
        if (pause is { IsCancellationRequested: false })
        {
            Serve(Timeout.InfiniteTimeSpan);
        }

        // For new breakpoints the read is given up too. The engine then sets them, and reads again.
        if (pause?.IsCancellationRequested != false || session?.Debugger.StopPoints.Version != version)
        {
            throw new OperationCanceledException();
        }
    }
}
