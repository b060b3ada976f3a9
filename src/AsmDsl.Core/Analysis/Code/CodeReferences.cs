using AsmDsl.Annotations;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds what points at each instruction: labels, annotations, jumps, and addresses used as values.</summary>
internal sealed class CodeReferences
{
    private const string RoutineAnnotation = "@routine";

    private readonly ProgramCode code;
    private readonly Dictionary<ulong, (CodeNode Target, int Cells)> pointers = [];
    private readonly Dictionary<ulong, string> dataLabels = [];
    private readonly HashSet<CodeNode> tables = [];

    public CodeReferences(ProgramCode code)
    {
        this.code = code;
        foreach (var module in code.Program.Modules)
        {
            MarkLabels(module);
        }

        foreach (var node in code.Nodes)
        {
            MarkTarget(node);
        }

        foreach (var fixup in code.Program.Modules.SelectMany(module => module.Fixups))
        {
            code.Cancellation.ThrowIfCancellationRequested();
            MarkAddresses(fixup);
        }

        Mark(code.At(code.Program.Image.Entry), Marks.Start);
        MarkRoutines();
        FindTables();
    }

    /// <summary>Whether some statement counts addresses itself, so that adding or removing an instruction could break it.</summary>
    public bool CountsAddresses { get; private set; }

    /// <summary>Whether a computed jump may land on an instruction though it has no label.</summary>
    public bool MayBeInTable(CodeNode node) => tables.Contains(node);

    /// <summary>The label on an address that holds no instruction.</summary>
    public string? LabelAt(ulong address) => dataLabels.TryGetValue(address, out var name) ? name : null;

    /// <summary>The instructions that a table of addresses points at. The table ends at other data or at the next label.</summary>
    public IEnumerable<CodeNode> TableAt(ulong start)
    {
        for (var address = start; pointers.TryGetValue(address, out var entry) && (address == start || LabelAt(address) is null); address += (ulong)entry.Cells)
        {
            yield return entry.Target;
        }
    }

    /// <summary>Whether a call only reads its own address, by going to the next instruction.</summary>
    public bool IsCallInName(CodeNode node) =>
        node.Effects is { IsCall: true, Target: { } target } && target > node.Address && target <= node.Effects.Transfer!.ReturnAddress && code.At(target)?.Label is null;

    private static void Mark(CodeNode? node, Marks marks) => node?.Marks |= marks;

    private static IEnumerable<object> Payloads(Argument[] arguments) =>
        arguments.SelectMany(argument => argument.Payload is ModeUse use ? Payloads(use.Parts) : [argument.Payload]);

    private static bool MentionsHere(object payload) => payload switch
    {
        UnaryExpr unary => MentionsHere(unary.Operand),
        BinaryExpr binary => MentionsHere(binary.Left) || MentionsHere(binary.Right),
        _ => payload == Expr.Here,
    };

    /// <summary>A computed jump may go anywhere in the code after it, or after an address that is used as a value, up to the next routine.</summary>
    private void FindTables()
    {
        var isInTable = false;
        foreach (var node in code.Written.Any(IsComputed) ? code.Written : [])
        {
            isInTable = node.Has(Marks.AddressTaken) || IsComputed(node) || (isInTable && !node.IsRoutineEntry);
            if (isInTable)
            {
                tables.Add(node);
            }
        }

        static bool IsComputed(CodeNode node) => node.Effects is { Transfer.Kind: TransferKind.Branch, Target: null };
    }

    private void MarkLabels(ObjectModule module)
    {
        foreach (var symbol in module.Symbols.All)
        {
            if (symbol.Value is not PlaceExpr place)
            {
                continue;
            }

            var address = (ulong)(place.Section.Address.GetValueOrDefault() + place.Offset);
            var node = place.Section.Space == code.Machine.CodeSpace && place.Offset < place.Section.Length ? code.At(address) : null;
            if (node is null)
            {
                dataLabels[address] = symbol.Name;
            }

            node?.Label ??= symbol.Name;
            Mark(node, symbol.Visibility == Visibility.Local ? Marks.None : Marks.Exported);
        }
    }

    private void MarkRoutines()
    {
        foreach (var (symbol, signature) in code.Program.Routines)
        {
            if (symbol.Space == code.Machine.CodeSpace && code.At((ulong)symbol.Value) is { } declared)
            {
                declared.Signature = signature;
                Mark(declared, Marks.Declared);
            }
        }

        var comments = new CommentLines(code.Program.Modules.Where(module => !module.IsLibrary));
        LabelFinder? labels = null;
        for (var i = 0; i < comments.Count; i++)
        {
            if (comments[i] is { IsAnnotation: true, Span: var span } && span.Text.StartsWith(RoutineAnnotation, StringComparison.OrdinalIgnoreCase)
                && (labels ??= new LabelFinder(code.Program)).After(span.Location, prefersConstant: false)?.Symbol is { } label
                && label.Space == code.Machine.CodeSpace && code.At((ulong)label.Value) is { } entry)
            {
                entry.Signature = span.Text;
                Mark(entry, Marks.Declared);
            }
        }
    }

    private void MarkTarget(CodeNode node)
    {
        if (node.IsFaulty || node.Effects.Target is not { } target)
        {
            return;
        }

        Mark(code.At(target), node.Effects.IsCall && !IsCallInName(node) ? Marks.Called : Marks.BranchedTo);
        var staysInside = !node.IsWholeStatement && target - (ulong)node.Placement.Address <= (ulong)node.Placement.Length;
        CountsAddresses |= !staysInside && !node.Module.IsLibrary && target != node.Address
            && !Payloads(node.Statement.Arguments).Any(payload => payload is NameExpr or NumericLabelExpr or SymbolExpr or PlaceExpr);
    }

    private void MarkAddresses(Fixup fixup)
    {
        var address = (ulong)(fixup.Section.Address.GetValueOrDefault() + fixup.Offset);
        var user = fixup is DataFixup ? null : code.At(address);
        if (user is { Effects.Target: not null })
        {
            return;
        }

        CountsAddresses |= user is not null && Payloads(user.Statement.Arguments).Any(MentionsHere);
        foreach (var (operand, argument) in fixup.Fields)
        {
            if (argument.Payload is Expr value && MarkAddresses(value) is { } target && fixup is DataFixup && operand is ValueOperand)
            {
                pointers[address] = (target, Math.Max(1, operand.Width / (fixup.Section.Space.CellBytes * 8)));
            }
        }
    }

    /// <summary>Marks the instructions that an expression mentions, and returns the one whose address it is, if any.</summary>
    private CodeNode? MarkAddresses(Expr value, int symbolsFollowed = 0)
    {
        switch (value)
        {
            case UnaryExpr unary:
                MarkAddresses(unary.Operand, symbolsFollowed);
                return null;
            case BinaryExpr binary:
                MarkAddresses(binary.Left, symbolsFollowed);
                MarkAddresses(binary.Right, symbolsFollowed);
                return null;
            case SymbolExpr { Symbol: var symbol } when symbolsFollowed < 2 && (symbol.Definition ?? symbol).Value is { } meaning:
                return MarkAddresses(meaning, symbolsFollowed + 1);
            case PlaceExpr place when place.Section.Space == code.Machine.CodeSpace:
                var node = code.At((ulong?)(place.Section.Address + place.Offset));
                Mark(node, Marks.AddressTaken);
                return node;
            default:
                return null;
        }
    }
}
