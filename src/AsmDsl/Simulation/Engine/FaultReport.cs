using System.Text;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Turns a fault into an exception whose text a student can act on.</summary>
internal static class FaultReport
{
    private const int MostFrames = 1000, MostFramesShown = 12;

    public static MachineFaultException For(Processor processor, MachineFault fault)
    {
        var formatter = new StateFormatter(processor);
        var history = processor.RecentInstructions.ToList();

        // A fault that is found once the program has halted or returned belongs to the instruction that did so.
        var halted = history.Count > 0 && (processor.ExitStatus is not null || (processor.Pc == processor.Program.ReturnAddress && processor.StopsOnReturn));
        var address = halted ? history[^1].Instruction.Decoded.Address : processor.Pc;
        var known = new Dictionary<ulong, CallFrame>();
        var sites = processor.Calls.Sites(processor.CallDepth).Take(MostFrames).Prepend(address);
        List<CallFrame> frames = [.. sites.Select(at => known.GetValueOrDefault(at) ?? (known[at] = formatter.FrameAt(at)))];

        // Without a line of its own, the blame goes to the call of a library routine, or to the last instruction before control went astray.
        var isInImage = processor.Image.SegmentAt(processor.Machine.CodeSpace, address) is not null && fault.Access != MemoryAccess.Fetch;
        var before = history.Select(entry => formatter.FrameAt(entry.Instruction.Decoded.Address)).Reverse().ToList();
        var suspects = frames.Take(1).Concat(isInImage ? frames.Concat(before) : before.Concat(frames));
        var location = suspects.FirstOrDefault(frame => frame.Location.Line > 0)?.Location ?? SourceLocation.None;

        var reason = fault.Message + Circumstance(processor, address, fault);
        var text = new StringBuilder(location.Line > 0 ? $"{location}: {reason}" : reason);
        AppendStack(text, formatter, frames, processor.CallDepth + 1);
        AppendInstructions(text, formatter, processor, history, halted ? null : processor.Current());
        var cause = fault.CauseLocation ?? (fault.Cause is { } began ? processor.Image.SourceMap.Find(processor.Machine.CodeSpace, began)?.Location : null);
        return new MachineFaultException(fault.Kind, reason, frames, text + processor.ReplayNote) { Location = location, Cause = cause };
    }

    private static string Circumstance(Processor processor, ulong address, MachineFault fault)
    {
        var code = processor.Machine.CodeSpace;
        return fault.Kind is not (FaultKind.IllegalInstruction or FaultKind.StepLimit) || processor.Machine.ModifiesOwnCode ? string.Empty
            : processor.Image.SegmentAt(code, address) is null ? "; execution has left the program, so is a return or halt missing?"
            : processor.Image.SourceMap.Find(code, address)?.Kind is ContentKind.Data or ContentKind.Reserved ? "; execution has run into data"
            : string.Empty;
    }

    private static void AppendStack(StringBuilder text, StateFormatter formatter, List<CallFrame> frames, int depth)
    {
        var (next, rows) = (0, 0);
        for (; next < frames.Count && rows < MostFramesShown; rows++)
        {
            var repeats = next == 0 ? 1 : frames.Skip(next).TakeWhile(frame => frame == frames[next]).Count();
            text.Append(next == 0 ? "\n  at " : "\n  called from ").Append(formatter.Where((ulong)frames[next].Address));
            text.Append(repeats > 1 ? $", {repeats} times" : string.Empty);
            next += repeats;
        }

        text.Append(next < depth ? $"\n  and {depth - next} earlier calls" : string.Empty);
    }

    private static void AppendInstructions(StringBuilder text, StateFormatter formatter, Processor processor, List<RecentInstruction> history, Instruction? current)
    {
        if (history.Count > 0 || current is not null)
        {
            text.Append("\nLast instructions:");
            history.ForEach(entry => text.Append("\n    ").Append(formatter.Row(entry.Instruction, formatter.Change(entry))));
            text.Append(current is null ? string.Empty : "\n  > " + formatter.Row(current, string.Empty));
        }

        // Lifted afresh, because the checks of a checked run read registers that the instruction does not.
        var registers = history.Select(entry => entry.Instruction).Append(current).Reverse()
            .SelectMany(instruction => instruction?.Decoded.Lift().Ops ?? [])
            .SelectMany(op => op.Kind == OpKind.Read ? [op.Register] : (op.Target as Service)?.Reads ?? [])
            .Where(register => register.Role is RegisterRole.General or RegisterRole.Float)
            .Distinct()
            .Take(6)
            .Select(register => $"{register} = {formatter.Value(processor.Peek(register), register.Width)}")
            .ToList();
        text.Append(registers.Count > 0 ? "\nRegisters: " + string.Join(", ", registers) : string.Empty);
    }
}
