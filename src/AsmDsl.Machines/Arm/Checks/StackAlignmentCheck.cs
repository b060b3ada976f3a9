using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Analysis;
using AsmDsl.Diagnostics;

namespace AsmDsl.Machines.Arm;

/// <summary>Finds calls of the C library at which sp is not a multiple of 8.</summary>
/// <remarks>
/// Most such programs work, so that is only a hint. It is a warning when the call formats a double, which glibc then takes from the
/// wrong words, unless the program has put it there. A routine that nothing here calls is taken to be entered with sp aligned,
/// and any other as its callers leave it.
/// </remarks>
internal sealed class StackAlignmentCheck(FlowContext context, ArmMachine machine) : FlowCheck(context)
{
    private const int Alignment = 8, LongestFormat = 1000, DeepestCall = 32;

    private static readonly Rule Hint = Rules.BadFrame with { Severity = AssemblySeverity.Info };

    private readonly List<Call> calls = [];

    public override void Calling(in Visit visit, Routine callee)
    {
        var moved = visit.State[machine.Cpu.Sp].Value.OffsetFrom(Locations.StackPointer, 32);
        calls.Add(new Call(visit.Routine, visit.Node, callee, moved, FormatsDouble(visit, callee) && !MakesUpForIt(visit)));
    }

    public override void Finish()
    {
        // An unbalanced stack has been reported already, and this would only be that mistake again.
        var byCallee = calls.ToLookup(call => call.Callee);
        var atEntry = new Dictionary<Routine, long?>();
        var misaligned = calls.Where(call => IsOfLibrary(call.Callee) && !call.Caller.IsUnbalanced && AtCall(call, 0) is > 0);
        foreach (var group in misaligned.GroupBy(call => call.Caller))
        {
            var call = group.OrderByDescending(each => each.FormatsDouble).First();
            var effect = call.FormatsDouble ? "so it will print the wrong double" : "which the calling convention asks for";
            Report(
                call.FormatsDouble ? Rules.BadFrame : Hint,
                call.Node,
                $"sp is not a multiple of {Alignment} at this call of {call.Callee.Name}, {effect}; push an even number of registers");
        }

        long? AtCall(Call call, int depth) => (AtEntry(call.Caller, depth) + call.Moved) & (Alignment - 1);

        long? AtEntry(Routine routine, int depth)
        {
            if (!atEntry.TryGetValue(routine, out var known) && depth < DeepestCall)
            {
                // A routine that calls itself finds this, and so is not judged.
                atEntry[routine] = null;
                var offsets = byCallee[routine].Select(call => AtCall(call, depth + 1)).Distinct().ToArray();
                known = offsets switch
                {
                    [] when routine.Kind != RoutineKind.Fragment => 0,
                    [var only] => only,
                    _ => null,
                };
                atEntry[routine] = known;
            }

            return known;
        }
    }

    /// <summary>The helpers for division and the like work with any alignment.</summary>
    private static bool IsOfLibrary(Routine callee) =>
        callee.Entry.Module.IsLibrary && callee.Entry.Label?.StartsWith("__aeabi", StringComparison.Ordinal) != true;

    /// <summary>Whether a double seems to have been put one word early, in r1 and r2, where a misaligned call looks for it.</summary>
    private bool MakesUpForIt(in Visit visit)
    {
        var r = machine.Cpu.R;
        var last = visit.State[r[3]];
        var fillsOddPair = visit.State[r[1]].Cause is { } writer && writer == visit.State[r[2]].Cause;
        return fillsOddPair || last.IsUnset || last.Has(Provenance.Clobbered);
    }

    private bool FormatsDouble(in Visit visit, Routine callee)
    {
        int? register = callee.Entry.Label switch
        {
            "printf" => 0,
            "fprintf" or "sprintf" or "dprintf" => 1,
            "snprintf" => 2,
            _ => null,
        };
        return register is { } number
            && visit.State[machine.Cpu.R[number]].Value.Constant is { } format
            && Regex.IsMatch(StringAt(format).Replace("%%", string.Empty), "%[-+ #0-9.*lL]*[aAeEfFgG]");
    }

    private string StringAt(ulong address)
    {
        var text = new StringBuilder();
        var segment = Code.Program.Image.SegmentAt(machine.Cpu.Memory, address);
        for (var at = address; segment?.Contains(at) == true && segment.Read(at, 1) != 0 && text.Length < LongestFormat; at++)
        {
            text.Append((char)segment.Read(at, 1));
        }

        return text.ToString();
    }

    private sealed record Call(Routine Caller, CodeNode Node, Routine Callee, long? Moved, bool FormatsDouble);
}
