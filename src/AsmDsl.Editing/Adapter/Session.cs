using AsmDsl.Debugging;

namespace AsmDsl.Editing.Adapter;

/// <summary>One launched program: answers questions about it, and tells the editor how it stops and ends.</summary>
internal sealed class Session
{
    public const int ThreadId = 1;

    // These are the exit statuses of asmdsl run.
    private const int FaultStatus = 70;
    private const int StepLimitStatus = 124;

    private readonly Connection connection;
    private readonly ProgramTerminal terminal;
    private readonly VariableRequests variables;
    private readonly BreakpointRequests breakpoints;
    private readonly MemoryRequests memory;
    private readonly CodeRequests code;

    public Session(Connection connection, ProgramTerminal terminal, LaunchPlan plan, Debugger debugger, Places places)
    {
        this.connection = connection;
        this.terminal = terminal;
        Plan = plan;
        Debugger = debugger;
        Screen = new ScreenFeed(connection, debugger);
        variables = new VariableRequests(debugger, plan);
        breakpoints = new BreakpointRequests(debugger, variables, places, plan.IsDebugging);
        memory = new MemoryRequests(debugger);
        code = new CodeRequests(debugger, places);
    }

    public LaunchPlan Plan { get; }

    public Debugger Debugger { get; }

    public ScreenFeed Screen { get; }

    public bool HasEnded { get; private set; }

    /// <summary>The way to answer a request that may come while the program runs, or null.</summary>
    public Func<Fields, object>? FindLiveHandler(string command) => command switch
    {
        "setBreakpoints" => breakpoints.SetLines,
        "setFunctionBreakpoints" => breakpoints.SetLabels,
        "setInstructionBreakpoints" => breakpoints.SetInstructions,
        "dataBreakpointInfo" => breakpoints.DescribeData,
        "setDataBreakpoints" => breakpoints.SetData,
        "stackTrace" => code.StackTrace,
        "disassemble" => code.Disassemble,
        "scopes" => _ => variables.Scopes(),
        "variables" => variables.Variables,
        "evaluate" => request => variables.Evaluate(request.RequiredText("expression").Trim()),
        "readMemory" => memory.Read,
        "exceptionInfo" => _ => DescribeFault(),
        _ => null,
    };

    /// <summary>The way to answer a request that changes the machine, or null.</summary>
    public Func<Fields, object>? FindEdit(string command) => command switch
    {
        "setVariable" => variables.SetVariable,
        "setExpression" => variables.SetExpression,
        "writeMemory" => memory.Write,
        _ => null,
    };

    /// <summary>The engine's command for a request that moves the program, or null.</summary>
    public Func<CancellationToken, StopEvent>? FindMove(Request request) => request.Command switch
    {
        "continue" => Debugger.Continue,
        "next" when IsByInstruction(request) => pause => Debugger.StepOver(1, pause),
        "next" => pause => Debugger.StepLine(entersCalls: false, pause),
        "stepIn" when IsByInstruction(request) => pause => Debugger.Step(1, pause),
        "stepIn" => pause => Debugger.StepLine(entersCalls: true, pause),
        "stepOut" => Debugger.StepOut,
        "stepBack" when IsByInstruction(request) => pause => Debugger.StepBack(1, pause),
        "stepBack" => Debugger.StepLineBack,
        "reverseContinue" => Debugger.ReverseContinue,
        _ => null,
    };

    public void Report(StopEvent stop)
    {
        Screen.Show();
        switch (stop.Reason)
        {
            case StopReason.Exited:
                var status = Plan.Routine is null ? Debugger.Processor.ExitStatus ?? 0 : 0;
                terminal.Say(Plan.Routine?.DescribeReturn(Debugger) ?? $"The program exited with status {status}.\n");
                End(status);
                break;
            case StopReason.Fault:
                terminal.Say(Debugger.Fault!.Message + "\n", "stderr");
                StopOrEnd("exception", Debugger.Fault.Reason, FaultStatus);
                break;
            case StopReason.StepLimit:
                var note = $"The program was still running after {Plan.Options.StepLimit} steps, which is \"maxSteps\".";
                terminal.Say(note + "\n");
                StopOrEnd("pause", note, StepLimitStatus);
                break;
            case StopReason.Hit when stop.Hit!.Access is { } access:
                terminal.Say(access + "\n");
                Stop("data breakpoint", access, stop.Hit);
                break;
            case StopReason.Hit:
                Stop("breakpoint", text: null, stop.Hit);
                break;
            case StopReason.Paused:
                Stop("pause");
                break;
            case StopReason.Start:
                Stop("entry");
                break;
            default:
                Stop("step");
                break;
        }
    }

    /// <summary>Ends a program that has been told to go on from a fault that nothing has mended.</summary>
    public void EndAtFault() => End(FaultStatus);

    /// <summary>Writes the program's files, and tells the editor that it is over.</summary>
    public void End(int? status)
    {
        if (HasEnded)
        {
            return;
        }

        HasEnded = true;
        try
        {
            Debugger.SaveFiles();
        }
        catch (Exception failure) when (failure is IOException or Execution.MachineFault)
        {
            terminal.Say($"asmdsl: {failure.Message}\n", "stderr");
        }

        if (status is not null)
        {
            connection.Raise("exited", new { ExitCode = status });
        }

        connection.Raise("terminated");
    }

    private static bool IsByInstruction(Request request) => request.Arguments.Text("granularity") == "instruction";

    private object DescribeFault()
    {
        var fault = Debugger.Fault ?? throw new DebuggerException("the program is not at a fault");
        return new
        {
            ExceptionId = fault.Kind.ToString(),
            Description = fault.Reason,
            BreakMode = "unhandled",
            Details = new { Message = fault.Reason, StackTrace = fault.Message },
        };
    }

    private void StopOrEnd(string reason, string text, int status)
    {
        if (Plan.IsDebugging)
        {
            Stop(reason, text);
        }
        else
        {
            End(status);
        }
    }

    private void Stop(string reason, string? text = null, StopPointHit? hit = null)
    {
        int[]? ids = hit is null ? null : [hit.Point.Number];
        connection.Raise("stopped", new { Reason = reason, Text = text, ThreadId, AllThreadsStopped = true, HitBreakpointIds = ids });
    }
}
