using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// Finds a high half that does not suit the low half which is joined to it: @h with a signed @l, or @ha with an unsigned one.
/// </summary>
internal sealed class HalvesCheck(FlowContext context, PowerPcMachine machine) : FlowCheck(context)
{
    // For each lis or addis: the instructions that join a low half to it, and the high half that each needs.
    private readonly Dictionary<CodeNode, List<(CodeNode Node, ExprFunction Needs)>> users = [];

    public override void Reading(in Visit visit, Register register, int location)
    {
        var node = visit.Node;
        if (visit.State[location].Cause is not { Mnemonic: "lis" or "addis" } high || NeedsOf(node) is not { } needs)
        {
            return;
        }

        // The source of an or is in the first field, and a base in the second.
        var joined = needs == Halves.High ? Rewriter.FirstRegisterOf(node) : Rewriter.SecondRegisterOf(node);
        if (register == machine.Cpu.R[joined])
        {
            users[high] = [.. users.TryGetValue(high, out var earlier) ? earlier : [], (node, needs)];
        }
    }

    public override void Finish()
    {
        foreach (var (high, lows) in users.Select(entry => (entry.Key, entry.Value)))
        {
            if (high.Statement.Arguments is not [.., { Payload: UnaryExpr half } written] || !IsHigh(half.Function))
            {
                continue;
            }

            var (low, needs) = lows.Find(user => user.Needs != half.Function);
            if (low is not null && !AreAlwaysEqual(half.Operand, high.Module))
            {
                var statement = high.Statement;
                Argument[] changed = [.. statement.Arguments.Take(statement.Arguments.Length - 1), Rewriter.Half(needs, written)];
                var endsWithHalf = written.Span.Text.Split('@').Last().Trim().All(char.IsLetter);
                var canChange = endsWithHalf && lows.TrueForAll(user => user.Needs == needs);
                var fix = Rewriter.Replace($"Use {Halves.SuffixOf(needs)}", statement, new Statement(statement.Form, changed, default));
                Report(Rules.MismatchedHalves, high, Describe(high, low, needs), canChange ? fix : null);
            }
        }
    }

    private static bool IsHigh(ExprFunction function) => function == Halves.High || function == Halves.Adjusted;

    private static string Describe(CodeNode high, CodeNode low, ExprFunction needs)
    {
        var result = needs == Halves.Adjusted
            ? "signed, so with @h the sum is 65536 too low"
            : "unsigned, so with @ha the value is 65536 too high";
        return $"the {low.Mnemonic} on {low.Where(high)} takes its @l as {result} once bit 15 is set; write {Halves.SuffixOf(needs)}";
    }

    /// <summary>The two high halves of a constant are the same if its bit 15 is clear. An address may always move.</summary>
    private static bool AreAlwaysEqual(Expr value, ObjectModule module)
    {
        return ConstantOf(value) is NumberExpr number && (number.Value & 0x8000) == 0;

        Expr ConstantOf(Expr part) => part switch
        {
            NameExpr name => module.Symbols.Find(name.Name)?.Resolved.Value ?? Expr.Unknown,
            BinaryExpr sum => BinaryExpr.Of(sum.Operator, ConstantOf(sum.Left), ConstantOf(sum.Right), default),
            _ => part,
        };
    }

    private static ExprFunction? NeedsOf(CodeNode node)
    {
        var last = node.Statement.Arguments is [.., var argument] ? argument.Payload : null;
        var value = last is ModeUse { Parts: [var offset, _] } ? offset.Payload : last;
        if (value is null || Halves.Of(value) != Halves.Low)
        {
            return null;
        }

        return node.Mnemonic switch
        {
            "ori" or "xori" => Halves.High,
            "addi" or "addic" or "addic." => Halves.Adjusted,
            _ => last is ModeUse ? Halves.Adjusted : null,
        };
    }
}
