using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Finds a call of printf that passes a double without setting CR bit 6. glibc then never looks in f1 to f8.</summary>
internal sealed class PrintfCheck(FlowContext context, PowerPcMachine machine) : FlowCheck(context)
{
    private const int PassesDoubles = PowerPcConvention.PassesDoubles, LongestFormat = 1024;

    private readonly PowerPcCpu cpu = machine.Cpu;

    public override void Calling(in Visit visit, Routine callee)
    {
        var format = callee.Entry.Label switch { "printf" => 3, "fprintf" or "sprintf" => 4, "snprintf" => 5, _ => 0 };
        if (format == 0 || !callee.Entry.Module.IsLibrary || visit.State[cpu.R[format]].Value.Constant is not { } address)
        {
            return;
        }

        var bit = visit.State[cpu.CrBits[PassesDoubles]];
        var isClear = bit.Value.Constant == 0;
        if ((isClear || bit.IsOnly(Provenance.Unset | Provenance.Clobbered)) && HasDouble(TextAt(address)))
        {
            var state = isClear ? "is clear" : "has not been set for this call";
            Report(Rules.DoublesNotAnnounced, visit.Node,
                $"the format of {callee.Name} takes a double, but bit 6 of cr {state}, so glibc would not find it; "
                + "put crset 6 before the call",
                SetBit(visit.Node, isClear ? bit.Cause : null));
        }
    }

    private static bool HasDouble(string format) => Regex.IsMatch(format.Replace("%%", string.Empty), "%[-+ #0-9.*l]*[aefgAEFG]");

    private Fix SetBit(CodeNode call, CodeNode? clearer)
    {
        var bit = Rewriter.IsText(call.Statement) ? new NumberExpr(PassesDoubles) : new RegisterExpr(cpu.Bit, PassesDoubles);
        var set = new Rewriter(machine).Statement("crset", FixSite.Made(bit));
        return clearer is { Mnemonic: "crxor" or "crclr" } && clearer == call.Previous
            ? Rewriter.Replace("Set bit 6 of cr", clearer.Statement, set)
            : Rewriter.Replace("Set bit 6 of cr", call.Statement, set, call.Statement);
    }

    private string TextAt(ulong address)
    {
        var text = new StringBuilder();
        while (text.Length < LongestFormat && Code.Program.Image.CellAt(cpu.Memory, address + (ulong)text.Length) is not 0 and var next)
        {
            text.Append((char)next);
        }

        return text.ToString();
    }
}
