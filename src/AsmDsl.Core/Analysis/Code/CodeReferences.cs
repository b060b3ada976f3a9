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

        Mark(code.At(code.Program.Image.Entry), ReferenceKinds.Start);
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
        var address = start;
        while (pointers.TryGetValue(address, out var entry) && (address == start || LabelAt(address) is null))
        {
            yield return entry.Target;
            address += (ulong)entry.Cells;
        }
    }

    /// <summary>Whether a call only reads its own address, by going to the next instruction.</summary>
    public bool OnlyReadsPc(CodeNode node)
    {
        if (node.Effects is not { IsCall: true, Target: { } target })
        {
            return false;
        }

        var goesJustAhead = target > node.Address && target <= node.Effects.Transfer!.ReturnAddress;
        return goesJustAhead && code.At(target)?.Label is null;
    }

    private static void Mark(CodeNode? node, ReferenceKinds kinds) => node?.ReferencedAs |= kinds;

    private static ulong AddressOf(Section section, long offset) => (ulong)(section.Address.GetValueOrDefault() + offset);

    private static IEnumerable<object> Payloads(Argument[] arguments) =>
        arguments.SelectMany(argument => argument.Payload is ModeUse use ? Payloads(use.Parts) : [argument.Payload]);

    private static bool MentionsHere(object payload) => payload switch
    {
        UnaryExpr unary => MentionsHere(unary.Operand),
        BinaryExpr binary => MentionsHere(binary.Left) || MentionsHere(binary.Right),
        _ => payload == Expr.Here,
    };

    /// <summary>
    /// A computed jump may go anywhere in the code after it, up to the next routine. So may a computed jump or call in the code
    /// after an address that is used as a value, or after a fixed address that has no label.
    /// </summary>
    private void FindTables()
    {
        if (!code.Written.Any(node => IsComputed(node) || node.Effects is { IsCall: true, Target: null }))
        {
            return;
        }

        var isInTable = false;
        foreach (var node in code.Written)
        {
            var isKnownByNumber = node is { IsLabelled: false, Placement: { Offset: 0, Section.Origin: not null } };
            var startsTable = node.Has(ReferenceKinds.AddressTaken) || IsComputed(node) || isKnownByNumber;
            isInTable = startsTable || (isInTable && !node.IsRoutineEntry);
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

            var address = AddressOf(place.Section, place.Offset);
            var isInCode = place.Section.Space == code.Machine.CodeSpace && place.Offset < place.Section.Length;
            if (!isInCode || code.At(address) is not { } node)
            {
                dataLabels[address] = symbol.Name;
                continue;
            }

            node.Label ??= symbol.Name;
            if (symbol.Visibility != Visibility.Local)
            {
                Mark(node, ReferenceKinds.Exported);
            }
        }
    }

    private void MarkRoutines()
    {
        foreach (var (symbol, signature) in code.Program.Routines)
        {
            Declare(symbol.Space, (ulong)symbol.Value, signature);
        }

        var comments = new CommentLines(code.Program.Modules.Where(module => !module.IsLibrary));
        LabelFinder? labels = null;
        for (var i = 0; i < comments.Count; i++)
        {
            var comment = comments[i];
            if (!comment.IsAnnotation || !comment.Span.Text.StartsWith(RoutineAnnotation, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            labels ??= new LabelFinder(code.Program);
            if (labels.After(comment.Span.Location, prefersConstant: false)?.Symbol is { } label)
            {
                Declare(label.Space, (ulong)label.Value, comment.Span.Text);
            }
        }
    }

    private void Declare(MemorySpace? space, ulong address, string signature)
    {
        if (space == code.Machine.CodeSpace && code.At(address) is { } entry)
        {
            entry.Signature = signature;
            Mark(entry, ReferenceKinds.Declared);
        }
    }

    private void MarkTarget(CodeNode node)
    {
        if (node.IsFaulty || node.Effects.Target is not { } target)
        {
            return;
        }

        var isCall = node.Effects.IsCall && !OnlyReadsPc(node);
        Mark(code.At(target), isCall ? ReferenceKinds.Called : ReferenceKinds.BranchedTo);

        // A target that is written without a label has been counted out, unless no change to the program could move it.
        var staysInStatement = !node.IsWholeStatement && target - (ulong)node.Placement.Address <= (ulong)node.Placement.Length;
        var couldMove = !staysInStatement && !node.Module.IsLibrary && target != node.Address;
        CountsAddresses |= couldMove && !Payloads(node.Statement.Arguments).Any(IsLabel);

        static bool IsLabel(object payload) => payload is NameExpr or NumericLabelExpr or SymbolExpr or PlaceExpr;
    }

    private void MarkAddresses(Fixup fixup)
    {
        var address = AddressOf(fixup.Section, fixup.Offset);
        var user = fixup is DataFixup ? null : code.At(address);
        if (user is { Effects.Target: not null })
        {
            return;
        }

        CountsAddresses |= user is not null && Payloads(user.Statement.Arguments).Any(MentionsHere);
        foreach (var (operand, argument) in fixup.Fields)
        {
            var target = argument.Payload is Expr value ? MarkAddresses(value) : null;
            var isDataWord = fixup is DataFixup && operand is ValueOperand;
            if (target is not null && isDataWord)
            {
                var cells = Math.Max(1, operand.Width / (fixup.Section.Space.CellBytes * 8));
                pointers[address] = (target, cells);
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
                Mark(node, ReferenceKinds.AddressTaken);
                return node;
            default:
                return null;
        }
    }
}
