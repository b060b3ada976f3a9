using System.Text;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Turns a fault into an exception whose text a student can act on.</summary>
internal sealed class FaultReport
{
    private const int MostFrames = 1000;
    private const int MostFramesShown = 12;
    private const int MostRegistersShown = 6;

    private readonly Processor processor;
    private readonly MachineFault fault;
    private readonly MemorySpace code;
    private readonly StateFormatter formatter;
    private readonly List<RecentInstruction> history;
    private readonly StringBuilder text = new();

    // A fault that is found once the program has halted or returned belongs to the instruction that did so.
    private readonly bool hasEnded;
    private readonly ulong address;

    private FaultReport(Processor processor, MachineFault fault)
    {
        this.processor = processor;
        this.fault = fault;
        code = processor.Machine.CodeSpace;
        formatter = new StateFormatter(processor);
        history = processor.RecentInstructions.ToList();
        var hasReturned = processor.Pc == processor.Program.ReturnAddress && processor.StopsOnReturn;
        hasEnded = history.Count > 0 && (processor.ExitStatus is not null || hasReturned);
        address = hasEnded ? history[^1].Instruction.Decoded.Address : processor.Pc;
    }

    private bool IsInImage => processor.Image.SegmentAt(code, address) is not null;

    public static MachineFaultException For(Processor processor, MachineFault fault, string? advice = null) =>
        new FaultReport(processor, fault).ToException(advice);

    private static IEnumerable<Register> RegistersReadBy(Op op) => op switch
    {
        { Kind: OpKind.Read } => [op.Register],
        { Target: Service service } => service.Reads,
        _ => [],
    };

    private MachineFaultException ToException(string? advice)
    {
        var frames = Backtrace();
        var location = Blame(frames);
        var reason = fault.Message + StrayHint();
        text.Append(location.Line > 0 ? $"{location}: {reason}" : reason);
        AppendBacktrace(frames);

        var current = hasEnded ? null : processor.Current();
        AppendInstructions(current);
        AppendRegisters(current);
        text.Append(advice);
        text.Append(processor.ReplayNote);
        return new MachineFaultException(fault.Kind, reason, frames, text.ToString()) { Location = location, Cause = Cause() };
    }

    /// <summary>The faulting instruction, and then each call that has not returned.</summary>
    private List<CallFrame> Backtrace()
    {
        var sites = processor.Calls.Sites(processor.CallDepth).Take(MostFrames).Prepend(address).ToList();

        // A recursion repeats a few sites, and each takes a search to describe.
        var frameAt = sites.Distinct().ToDictionary(site => site, formatter.FrameAt);
        return sites.ConvertAll(site => frameAt[site]);
    }

    /// <summary>
    /// The line of the faulting instruction. If that has none, it is in a library routine, whose call is blamed,
    /// or control has gone astray, and the last instruction before that is blamed.
    /// </summary>
    private SourceLocation Blame(List<CallFrame> frames)
    {
        var recent = history.Select(entry => formatter.FrameAt(entry.Instruction.Decoded.Address)).Reverse();
        var hasStrayed = !IsInImage || fault.Access == MemoryAccess.Fetch;
        var suspects = hasStrayed ? recent.Prepend(frames[0]).Concat(frames) : frames.Concat(recent);
        return suspects.FirstOrDefault(frame => frame.Location.Line > 0)?.Location ?? SourceLocation.None;
    }

    private SourceLocation? Cause() =>
        fault.CauseLocation ?? (fault.Cause is { } cause ? processor.Image.SourceMap.Find(code, cause)?.Location : null);

    /// <summary>Says so if the machine is executing what was never meant as code.</summary>
    private string StrayHint()
    {
        var mayHaveStrayed = fault.Kind is FaultKind.IllegalInstruction or FaultKind.StepLimit;
        if (!mayHaveStrayed || processor.Machine.ModifiesOwnCode)
        {
            return string.Empty;
        }

        if (!IsInImage)
        {
            return "; execution has left the program, so is a return or halt missing?";
        }

        var isData = processor.Image.SourceMap.Find(code, address)?.Kind is ContentKind.Data or ContentKind.Reserved;
        return isData ? "; execution has run into data" : string.Empty;
    }

    /// <summary>Writes a row for each frame. A run of equal frames, as from a recursion, shares one.</summary>
    private void AppendBacktrace(List<CallFrame> frames)
    {
        AppendLine($"  at {formatter.Where(address)}");
        var shown = 1;
        for (var rows = 1; shown < frames.Count && rows < MostFramesShown; rows++)
        {
            var frame = frames[shown];
            var repeats = frames.Skip(shown).TakeWhile(other => other == frame).Count();
            var times = repeats > 1 ? $", {repeats} times" : string.Empty;
            AppendLine($"  called from {formatter.Where((ulong)frame.Address)}{times}");
            shown += repeats;
        }

        var hidden = processor.CallDepth + 1 - shown;
        if (hidden > 0)
        {
            AppendLine($"  and {hidden} earlier calls");
        }
    }

    private void AppendInstructions(Instruction? current)
    {
        if (history.Count == 0 && current is null)
        {
            return;
        }

        AppendLine("Last instructions:");
        foreach (var entry in history)
        {
            AppendLine("    " + formatter.Row(entry.Instruction, formatter.Change(entry)));
        }

        if (current is not null)
        {
            AppendLine("  > " + formatter.Row(current, string.Empty));
        }
    }

    /// <summary>Writes the registers that the last instructions read, the latest first.</summary>
    private void AppendRegisters(Instruction? current)
    {
        var latestFirst = history.Select(entry => entry.Instruction).Append(current).OfType<Instruction>().Reverse();

        // Lifted afresh, because the checks of a checked run read registers that the instruction does not.
        var registers = latestFirst.SelectMany(instruction => instruction.Decoded.Lift().Ops)
            .SelectMany(RegistersReadBy)
            .Where(register => register.Role is RegisterRole.General or RegisterRole.Float)
            .Distinct()
            .Take(MostRegistersShown)
            .Select(formatter.RegisterValue)
            .ToList();
        if (registers.Count > 0)
        {
            AppendLine("Registers: " + string.Join(", ", registers));
        }
    }

    private void AppendLine(string line) => text.Append('\n').Append(line);
}
