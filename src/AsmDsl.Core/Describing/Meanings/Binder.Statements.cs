using AsmDsl.Describing.Reading;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

// Statements, blocks and the use of definitions.
internal sealed partial class Binder
{
    private static readonly Typed Nothing = Typed.Statement(_ => { });

    /// <summary>A block that gives no value.</summary>
    public Typed Statements(Node block) => Block(block, mayGiveValue: false);

    /// <summary>A block that must end with a value.</summary>
    public Typed Result(Node block)
    {
        var result = Block(block, mayGiveValue: true);
        var span = block.Parts is [.., var last] ? last.Span : block.Span;
        return result.HasValue ? result : throw DescriptionException.Impossible(span, "this must end with a value, such as mem[address]");
    }

    private static Typed Sequence(List<Typed> steps, Typed last)
    {
        steps.RemoveAll(step => ReferenceEquals(step, Nothing));
        return steps.Count == 0 ? last : last.After(frame => steps.ForEach(step => step.Lift(frame)));
    }

    private Typed Block(Node block, bool mayGiveValue)
    {
        var outerLocals = locals.Count;
        var steps = new List<Typed>();
        var result = Nothing;
        for (var i = 0; i < block.Parts.Length; i++)
        {
            var node = block.Parts[i];
            var step = BindAny(node);
            if (mayGiveValue && i == block.Parts.Length - 1)
            {
                result = step;
            }
            else if (step.HasValue && Wasted(node) is { } wasted)
            {
                var advice = wasted.Token.Is("==") ? "write '=' to assign" : "assign it to something";
                throw DescriptionException.Impossible(wasted.Span, $"the value of '{wasted}' is not used; {advice}");
            }
            else
            {
                steps.Add(step);
            }
        }

        locals.RemoveRange(outerLocals, locals.Count - outerLocals);
        return Sequence(steps, result);
    }

    /// <summary>What is worked out for nothing if a value is dropped. Null for a call such as <c>pop()</c>, made for its effect.</summary>
    private Node? Wasted(Node node) => description.Names.Find(node.Token.Text) switch
    {
        Definition { Body.Parts: [.., { Kind: NodeKind.Binary } last] } when last.Token.Is("==") => last,
        Definition { Body.Parts.Length: > 1 } => null,
        _ => node.Kind == NodeKind.Call ? null : node,
    };

    private Typed Statement(Node node) => node.Kind switch
    {
        NodeKind.Assignment => Assignment(node.Parts[0], node.Parts[1]),
        NodeKind.Let => Let(node.Token.Text, Bind(node.Parts[0]), locals),
        NodeKind.Var => Var(node),
        NodeKind.If => If(node),
        NodeKind.For => For(node),
        NodeKind.Command => Command(node),
        _ => Statements(node),
    };

    // The value is worked out before the place is found, so a source's mode runs before a destination's.
    private Typed Assignment(Node placeNode, Node valueNode)
    {
        var value = Bind(valueNode);
        var place = Writable(placeNode);
        var fitted = place.IsNumber && placeNode.Token.Is("pc") ? value.Cut(Bits.MaxWidth) : Fit(value, valueNode, place, placeNode);
        return Typed.Statement(frame =>
        {
            var written = fitted.Lift(frame);
            place.Locate!(frame).Write(frame.Builder, written);
        });
    }

    private static Typed Fit(Typed value, Node valueNode, Typed place, Node placeNode) =>
        place.IsNumber ? Widths.AsNumber(value, valueNode) : Widths.Fit(value, valueNode, place.Width, $"'{placeNode}'");

    private Typed Writable(Node node)
    {
        var place = Bind(node);
        if (place.IsWritable)
        {
            return place;
        }

        var reason = "only a register, memory or a var can be";
        if (place.Operand?.ModeThat(mode => !mode.IsWritable) is { } constantMode)
        {
            reason = $"its mode '{constantMode}' is no place, so declare an operand with 'except {constantMode}'";
        }
        else if (node.Kind == NodeKind.Name && locals.Exists(local => local.Name == node.Token.Text))
        {
            reason = "declare it with var, or if it is a parameter, with ref";
        }

        throw DescriptionException.Impossible(node.Span, $"'{node}' cannot be written; {reason}");
    }

    /// <summary>Adds a name for a value to a scope, and gives the step that works the value out.</summary>
    private static Typed Let(string name, Typed value, List<(string Name, Typed Value)> scope)
    {
        if (value.Constant is not null)
        {
            scope.Add((name, value));
            return Nothing;
        }

        var key = new object();
        var kept = value.Source?.Bits ?? value;
        var local = Local(key, kept.Width);
        var named = value.Source is var (_, isSigned) ? local.Extended(isSigned) : local;
        var register = value.Operand?.Operand is RegisterOperand ? value.Operand : null;
        scope.Add((name, named with { Range = value.Range, IsFullProduct = value.IsFullProduct, Operand = register }));
        return Typed.Statement(frame =>
        {
            var held = kept.Lift(frame);
            frame.Locals[key] = held;
        });
    }

    private static Typed Reference(string name, Typed place, Func<Frame, Location> locate, List<(string Name, Typed Value)> scope)
    {
        var key = new object();
        var local = Local(key, place.Width) with
        {
            Locate = frame => frame.Locals[key],
            IsWritable = place.IsWritable,
            IsInMemory = place.IsInMemory,
            Operand = place.Operand,
        };
        scope.Add((name, local));
        return Typed.Statement(frame =>
        {
            var location = locate(frame);
            frame.Locals[key] = location;
        });
    }

    private Typed Var(Node node)
    {
        var first = Bind(node.Parts[0]);
        var variable = Typed.Place(first.Width, frame => Places.Variable(first.Lift(frame)));
        return Reference(node.Token.Text, variable, variable.Locate!, locals);
    }

    private Typed If(Node node)
    {
        var condition = Condition(node.Parts[0]);
        if (condition.Constant is { } known)
        {
            return Statements(node.Parts[known != 0 ? 1 : 2]);
        }

        var firstMention = modeMentions.Count;
        var guarded = Guarded(firstMention, Statements(node.Parts[1]), Statements(node.Parts[2]));
        return Typed.Statement(frame => guarded(frame, condition.Lift(frame)));
    }

    private Typed For(Node node)
    {
        var first = Constant(node.Parts[0], "the start of a loop", int.MinValue, int.MaxValue);
        var last = Constant(node.Parts[1], "the end of a loop", int.MinValue, int.MaxValue);
        var step = last < first ? -1 : 1;
        var turns = new List<Typed>();
        for (var i = first; i != last + step; i += step)
        {
            Count(node, 1);
            locals.Add((node.Token.Text, Typed.Number(i)));
            turns.Add(Statements(node.Parts[2]));
            locals.RemoveAt(locals.Count - 1);
        }

        return Sequence(turns, Nothing);
    }

    private Typed Command(Node node)
    {
        Count(node, 4);
        return node.Token.Text switch
        {
            "goto" => Jump(Bind(node.Parts[0]), TransferKind.Branch),
            "call" => Jump(Bind(node.Parts[0]), TransferKind.Call),
            "return" => Jump(Bind(node.Parts[0]), TransferKind.Return),
            "skip" => Skip(),
            "halt" => Halt(node.Parts is [var status] ? Bind(status) : Typed.Number(0)),
            "fault" => Fault(node),
            _ => Nothing,
        };
    }

    private Typed Jump(Typed target, TransferKind kind)
    {
        var value = target.Source is (var bits, false) ? bits : target;
        return Typed.Statement(frame => description.Jump(frame, value.Lift(frame), kind));
    }

    private Typed Skip()
    {
        var set = description.Instructions;
        var beyond = description.Code.AddressFrom(frame => (frame.Next + set.UnitCells) & (long)set.Space.AddressMask);
        return set.HasDelaySlots ? Typed.Statement(frame => frame.Builder.Annul()) : Jump(beyond, TransferKind.Branch);
    }

    private static Typed Halt(Typed status)
    {
        var code = status.Cut(32);
        return Typed.Statement(frame => frame.Builder.Halt(code.Lift(frame)));
    }

    private static Typed Fault(Node node)
    {
        var message = node.Parts[node.Parts.Length - 1].Token.Text;
        var kind = node.Parts is [var name, _] ? FaultNames.Find(name.Token) : FaultKind.IllegalInstruction;
        var site = new FaultSite(kind, _ => message);
        return Typed.Statement(frame => frame.Builder.Fault(site));
    }

    private Typed Use(Definition definition, Node use)
    {
        if (openDefinitions.Contains(definition))
        {
            throw DescriptionException.Impossible(use.Span, $"'{definition.Name.Text}' uses itself; repeat with 'for' instead");
        }

        new Invocation(this, use).RequireCount(definition.Parameters.Length);
        var scope = new List<(string Name, Typed Value)>();
        var steps = new List<Typed>();
        for (var i = 0; i < use.Parts.Length; i++)
        {
            var (name, isReference) = definition.Parameters[i];
            var argument = Bind(use.Parts[i]);
            var isPlace = isReference && argument.Locate is not null;
            if (isReference && !isPlace)
            {
                Writable(use.Parts[i]);
            }

            steps.Add(isPlace ? Reference(name.Text, argument, argument.Locate!, scope) : Let(name.Text, argument, scope));
        }

        var outer = locals;
        locals = scope;
        openDefinitions.Add(definition);
        var body = BodyOf(definition, use);
        openDefinitions.RemoveAt(openDefinitions.Count - 1);
        locals = outer;
        return Sequence(steps, body);
    }

    private Typed BodyOf(Definition definition, Node use)
    {
        var isOutermost = openDefinitions.Count == 1;
        try
        {
            return Block(definition.Body, mayGiveValue: true);
        }
        catch (DescriptionException mistake) when (isOutermost && mistake.Rule is not null && use.Parts.Length > 0)
        {
            throw new DescriptionException(mistake.Rule, mistake.Span, $"in '{use}' of line {use.Span.Location.Line}, {mistake.Message}");
        }
    }
}
