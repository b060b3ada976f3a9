using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Meanings;

/// <summary>Checks one meaning, and turns it into functions that record it in the IR.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>There are three times. Constants are known here, operands when an instruction is lifted, and registers when it runs.
/// Widths, and the bounds of slices and loops, must be known here.</item>
/// <item>Definitions and loops are written out here, and a branch that a constant rules out is not looked at. Every node is counted,
/// which bounds the work of lifting and the size of the IR.</item>
/// <item>A mode's steps are recorded once, and never under a condition that is decided at run time: see <see cref="Guarded"/>.</item>
/// </list>
/// </remarks>
/// <param name="description">The machine so far.</param>
/// <param name="operands">The operands of the row that the meaning is in.</param>
internal sealed partial class Binder(Description description, IReadOnlyList<DescribedOperand> operands)
{
    private readonly List<Definition> openDefinitions = [];

    /// <summary>Every mention of an operand with modes so far.</summary>
    private readonly List<ModeOperand> modeMentions = [];
    private List<(string Name, Typed Value)> locals = [];
    private int depth;

    public Description Description => description;

    /// <summary>The operations so far, with all that they use written out.</summary>
    public int Operations { get; private set; }

    /// <summary>Names that have one value throughout, such as the parameters of a table of modes. Definitions see them too.</summary>
    public Dictionary<string, Typed> Constants { get; init; } = [];

    /// <summary>Checks statements outside any instruction: the rest of a line, and the lines under it.</summary>
    /// <param name="description">The machine.</param>
    /// <param name="line">The line.</param>
    /// <param name="rest">Its tokens, from the first statement.</param>
    /// <param name="resultWidth">The width of the value that they must end with, or null if they give none.</param>
    /// <param name="parameters">Names that the statements may read.</param>
    public static Meaning BindBlock(
        Description description, Line line, TokenReader rest, int? resultWidth, params (string Name, int Width)[] parameters)
    {
        var binder = new Binder(description, []);
        var keys = Array.ConvertAll(parameters, _ => new object());
        for (var i = 0; i < keys.Length; i++)
        {
            binder.locals.Add((parameters[i].Name, Local(keys[i], parameters[i].Width)));
        }

        var block = StatementParser.Read(rest, line.Children);
        var body = resultWidth is { } width
            ? Widths.Fit(binder.Result(block), block.Parts[block.Parts.Length - 1], width, "the result")
            : binder.Statements(block);
        return new Meaning(body, keys);
    }

    /// <summary>An expression that must have a value.</summary>
    public Typed Bind(Node node)
    {
        var value = BindAny(node);
        return value.HasValue ? value : throw DescriptionException.Impossible(node.Span, $"'{node}' gives no value");
    }

    /// <summary>An expression that must be known from the description alone. <paramref name="what"/> is a noun with its article.</summary>
    public long Constant(Node node, string what, long minimum, long maximum)
    {
        var value = Bind(node).Constant ?? throw DescriptionException.Impossible(node.Span, $"{what} must be a constant");
        if (value < minimum || value > maximum)
        {
            var range = $"{Numerals.Decimal(minimum)} to {Numerals.Decimal(maximum)}";
            throw DescriptionException.Impossible(node.Span, $"{what} must be from {range}, not {Numerals.Decimal(value)}");
        }

        return value;
    }

    private static Typed Local(object key, int width) => new(width, frame => frame.Locals[key].Read(frame.Builder));

    private Typed BindAny(Node node)
    {
        Count(node, 1);
        if (++depth > DescriptionLimits.Nesting)
        {
            throw DescriptionException.TooDeep(node.Span);
        }

        var typed = node.Kind switch
        {
            NodeKind.Number => Typed.Number((long)node.Token.Value),
            NodeKind.Name => Named(node),
            NodeKind.Text => throw DescriptionException.Impossible(node.Span, "text is no value; write one character as 'c'"),
            NodeKind.Unary => Operators.Unary(node, Bind(node.Parts[0])),
            NodeKind.Binary when node.Token.Text is "&&" or "||" => ShortCircuit(node),
            NodeKind.Binary => Binary(node),
            NodeKind.Choice => Choice(node),
            NodeKind.Call => Call(node),
            NodeKind.Index => Indexed(node),
            NodeKind.Slice => Sliced(node),
            _ => Statement(node),
        };
        depth--;
        return typed;
    }

    private void Count(Node node, int operations)
    {
        Operations += operations;
        description.Operations += operations;
        if (description.Operations > DescriptionLimits.TotalOperations)
        {
            var isFirst = description.Operations - operations <= DescriptionLimits.TotalOperations;
            throw isFirst ? TooMany("all meanings together", DescriptionLimits.TotalOperations) : DescriptionException.Consequence();
        }

        if (Operations > DescriptionLimits.Operations)
        {
            throw TooMany("one meaning", DescriptionLimits.Operations);
        }

        DescriptionException TooMany(string what, int most) =>
            DescriptionException.Limit(node.Span, $"{what} may have {most} operations, with loops and definitions written out");
    }

    private Typed? FindLocal(string name) =>
        locals.FindLast(local => local.Name == name).Value ?? (Constants.TryGetValue(name, out var constant) ? constant : null);

    private Typed Named(Node node)
    {
        var name = node.Token.Text;
        return FindLocal(name) ?? description.Names.Find(name) switch
        {
            DescribedRegister register => Register(node, register),
            DescribedOperand operand => Operand(node, operand),
            Definition definition => Use(definition, node),
            DescribedMemory => throw DescriptionException.Impossible(node.Span, $"'{name}' is a memory; name a cell, as in {name}[0]"),
            null => name switch
            {
                "here" => description.Code.AddressFrom(frame => frame.Here),
                "next" => description.Code.AddressFrom(frame => frame.Next),
                "pc" => description.Counter.AsPlace(description),
                _ => throw Unknown(node.Token, "name"),
            },
            _ => throw DescriptionException.Impossible(node.Span, $"'{name}' is a table of modes; use an operand that has them"),
        };
    }

    private DescriptionException Unknown(Token name, string kind)
    {
        string[] own = ["here", "next", "pc", .. locals.Select(local => local.Name), .. Constants.Keys];
        return description.Names.Unknown(name, kind, [.. own, .. description.Names.All, .. StatementParser.Keywords, .. BuiltIns.Names]);
    }

    private Typed Register(Node node, DescribedRegister register)
    {
        Count(node, register.Operations);
        return register.AsPlace(description);
    }

    private Typed Operand(Node node, DescribedOperand operand)
    {
        if (!operands.Contains(operand))
        {
            throw new DescriptionException(Rules.UnknownName, node.Span, $"the operand '{node}' is not in the syntax of this row");
        }

        var modes = operand.Operand as ModeOperand;
        if (modes is null || !modeMentions.Contains(modes))
        {
            Count(node, operand.Operations);
        }

        if (modes is not null)
        {
            modeMentions.Add(modes);
        }

        return operand.Value with { Operand = operand };
    }

    private Typed Call(Node node)
    {
        var name = node.Token.Text;
        if (description.Names.Find(name) is Definition definition)
        {
            return Use(definition, node);
        }

        if (description.Names.KindOf(name) == DeclarationKind.Memory)
        {
            throw DescriptionException.Syntax(node.Span, $"a memory takes square brackets, as in {name}[0]");
        }

        // A built-in function records several operations.
        Count(node, 4);
        return BuiltIns.Find(name) is { } function ? function(new Invocation(this, node)) : throw Unknown(node.Token, "function");
    }

    private Typed Indexed(Node node)
    {
        var target = node.Parts[0];
        if (target.Kind == NodeKind.Name && FindLocal(target.Token.Text) is null)
        {
            switch (description.Names.Find(target.Token.Text))
            {
                case DescribedMemory memory:
                    return Cells(node, memory);
                case null when description.Names.FindFile(target.Token.Text) is { } file && node.Parts.Length == 2:
                    Count(node, file.Count * 4);
                    return RegisterArray.Choose(description, file, Bind(node.Parts[1]), node.Parts[1]);
            }
        }

        if (node.Parts.Length > 2)
        {
            throw DescriptionException.Syntax(node.Span, $"only memory takes a count of cells; write some bits as {target}[7:0]");
        }

        var whole = Bind(target);
        var bit = Bind(node.Parts[1]);
        if (bit.Constant is { } index)
        {
            RequireBit(whole, target, index, node.Parts[1]);
        }

        return Places.Slice(whole, bit, 1);
    }

    private Typed Sliced(Node node)
    {
        var whole = Bind(node.Parts[0]);
        var high = Constant(node.Parts[1], "the high bit of a slice", 0, Bits.MaxWidth - 1);
        var low = Constant(node.Parts[2], "the low bit of a slice", 0, Bits.MaxWidth - 1);
        if (low > high)
        {
            throw DescriptionException.Impossible(node.Span, $"the high bit comes first; write {node.Parts[0]}[{low}:{high}]");
        }

        RequireBit(whole, node.Parts[0], high, node.Parts[1]);
        return Places.Slice(whole, Typed.Number(low), (int)(high - low + 1));
    }

    private static void RequireBit(Typed whole, Node wholeNode, long index, Node indexNode)
    {
        if (index < 0 || index >= whole.LiftedWidth)
        {
            var message = $"'{wholeNode}' has bits {whole.LiftedWidth - 1} to 0, and no bit {Numerals.Decimal(index)}";
            throw DescriptionException.Widths(indexNode.Span, message);
        }
    }

    private Typed Cells(Node node, DescribedMemory memory)
    {
        Count(node, 4);
        var address = Bind(node.Parts[1]);
        var cells = node.Parts is [_, _, var count] ? (int)Constant(count, "the number of cells", 1, Bits.MaxWidth) : 1;
        if (cells > memory.MostCells)
        {
            var message = $"one access can take {memory.MostCells} of these cells at most; join several with cat";
            throw DescriptionException.Impossible(node.Parts[2].Span, message);
        }

        return memory.At(address, cells, description.Instructions.WordWidth);
    }

    private Typed Binary(Node node)
    {
        if (node.Token.Is("+"))
        {
            Pitfalls.RefuseSecondOrigin(node, IsOrigin, IsRelative);
        }

        var left = Bind(node.Parts[0]);
        Pitfalls.RefuseLostCarry(node, left, isInDefinition: openDefinitions.Count > 0);
        return Operators.Binary(node, left, Bind(node.Parts[1]));

        bool IsOrigin(string name) => FindLocal(name) is null
            && (description.Names.Find(name) is DescribedRegister { IsCounter: true }
                || (description.Names.KindOf(name) is null && name is "pc" or "here" or "next"));

        bool IsRelative(string name) =>
            FindLocal(name) is null && description.Names.Find(name) is DescribedOperand { Operand: DistanceOperand };
    }

    private Typed ShortCircuit(Node node)
    {
        var isAnd = node.Token.Text == "&&";
        var left = Condition(node.Parts[0]);
        var goesOn = isAnd ? left : left.Then(1, value => !value);
        if (left.Constant is not null)
        {
            return goesOn.Constant == 0 ? left : Condition(node.Parts[1]);
        }

        var firstMention = modeMentions.Count;
        var right = Condition(node.Parts[1]);
        var guarded = Guarded(firstMention, right, null);
        return new Typed(1, frame =>
        {
            var first = left.Lift(frame);
            var (second, _) = guarded(frame, isAnd ? first : !first);
            return isAnd ? first & second : first | second;
        });
    }

    private Typed Choice(Node node)
    {
        var condition = Condition(node.Parts[0]);
        if (condition.Constant is { } known)
        {
            return Bind(node.Parts[known != 0 ? 1 : 2]);
        }

        var firstMention = modeMentions.Count;
        var arms = node.Parts;
        var (whenSet, whenClear) = Widths.Match(Bind(arms[1]), arms[1], Bind(arms[2]), arms[2], isArithmetic: false);
        var guarded = Guarded(firstMention, whenSet, whenClear);
        var chosen = new Typed(whenSet.Width, frame =>
        {
            var isSet = condition.Lift(frame);
            var (first, second) = guarded(frame, isSet);
            return isSet.Select(first, second);
        });
        return whenSet.Range is { } a && whenClear.Range is { } b
            ? chosen with { Range = (Math.Min(a.Least, b.Least), Math.Max(a.Greatest, b.Greatest)) }
            : chosen;
    }

    private Typed Condition(Node node) => Widths.AsCondition(Bind(node), node);

    /// <summary>
    /// Records two branches under a condition, and gives their values. If it is decided at run time, the operands that the branches
    /// mention are located first, since what a mode stands for is kept for the rest of the instruction.
    /// </summary>
    private Func<Frame, Value, (Value WhenSet, Value WhenClear)> Guarded(int firstMention, Typed then, Typed? otherwise)
    {
        var mentioned = modeMentions.GetRange(firstMention, modeMentions.Count - firstMention);
        return (frame, condition) =>
        {
            if (!condition.IsConstant)
            {
                mentioned.ForEach(operand => frame.Locate(operand));
            }

            var whenSet = then.HasValue ? Value.Of(0, then.LiftedWidth) : default;
            var whenClear = whenSet;
            frame.Builder.If(
                condition,
                () => whenSet = then.Lift(frame),
                otherwise is null ? null : () => whenClear = otherwise.Lift(frame));
            return (whenSet, whenClear);
        };
    }
}
