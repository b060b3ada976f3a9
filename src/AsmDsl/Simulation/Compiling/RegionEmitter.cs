using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// Writes a region as one method. Code runs from a join through every instruction that has no other predecessor. The budget of steps is
/// charged at joins and checked where a cycle closes, against the most that can run before the next check; the interpreter takes the last few.
/// </summary>
internal sealed class RegionEmitter
{
    private readonly RegionGraph graph;
    private readonly SharedProgram program;
    private readonly CodeFootprint footprint;
    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly LazyFlags flags;
    private readonly TermEmitter terms;
    private readonly StateEmitter state;
    private readonly MemoryEmitter memory;
    private readonly LocalBuilder budget;
    private readonly LocalBuilder exitNumber;
    private readonly Term target;
    private readonly Label dispatch;
    private readonly List<RegionExit> exits = [];
    private readonly List<Action> coldCode = [];
    private readonly Dictionary<object, Label> epilogues = [];

    public RegionEmitter(RegionGraph graph, SharedProgram program, CodeFootprint footprint)
    {
        (this.graph, this.program, this.footprint) = (graph, program, footprint);
        Type[] parameters = [typeof(Func<ulong, ulong, ulong, ulong>[]), typeof(Processor), typeof(ulong).MakeByRefType(), typeof(int)];
        method = new DynamicMethod($"region_{graph.Root:x}", typeof(int), parameters, typeof(Processor).Module, skipVisibility: true) { InitLocals = false };
        il = method.GetILGenerator(graph.Nodes.Count * 64);
        flags = new LazyFlags(graph.Nodes, program.Machine.Registers);
        terms = new TermEmitter(il);
        state = new StateEmitter(terms, flags, program.Scratch);
        memory = new MemoryEmitter(terms, state, program, footprint);
        (budget, exitNumber) = (il.DeclareLocal(typeof(int)), il.DeclareLocal(typeof(int)));
        dispatch = il.DefineLabel();
        var addressBits = program.Code.Space.AddressBits;
        target = Term.In(il.DeclareLocal(TermEmitter.TypeOf(addressBits)), addressBits);
    }

    /// <summary>The length of the IL, once it is written.</summary>
    public int Size => il.ILOffset;

    public List<Node> Entries => graph.Nodes.FindAll(node => node.IsEntry);

    public void Write()
    {
        Loop.Find(graph.Nodes, flags, program.Machine.Registers);
        var joins = graph.Nodes.FindAll(node => !node.IsInline);
        joins.ForEach(node => node.Label = il.DefineLabel());
        joins.Sort((a, b) => a.Site.Address.CompareTo(b.Site.Address));
        WritePrologue();
        foreach (var node in joins)
        {
            il.MarkLabel(node.Label);
            WriteFrom(node, new PathState(node.Loop));
        }

        for (var i = 0; i < coldCode.Count; i++)
        {
            coldCode[i]();
        }
    }

    /// <summary>Has the runtime turn the IL into machine code.</summary>
    public CompiledRegion Finish()
    {
        var code = method.CreateDelegate<RegionCode>(terms.Closures.Select(intrinsic => intrinsic.Apply).ToArray());
        return new CompiledRegion(code, graph, footprint, [.. exits], [.. state.Recipes], flags.Groups.Count);
    }

    private void WritePrologue()
    {
        memory.FindCaches(graph.Nodes);
        state.PushSlot(program.Scratch.Budget, 32);
        il.Emit(Stloc, budget);
        var entries = Entries;
        var labels = new Label[entries.Count];
        for (var i = 0; i < labels.Length; i++)
        {
            labels[i] = il.DefineLabel();
        }

        il.MarkLabel(dispatch);
        il.Emit(Ldarg_3);
        il.Emit(Switch, labels);
        for (var i = 0; i < labels.Length; i++)
        {
            il.MarkLabel(labels[i]);
            var path = new PathState(null);
            flags.In(entries[i].LiveFlags).ForEach(flag => state.Load(flag, path));
            ChangeLoop(path, entries[i].Loop);
            il.Emit(Br, entries[i].Label);
        }
    }

    /// <summary>Writes an instruction and all that is inline after it. The last way out of each is followed without recursion.</summary>
    private void WriteFrom(Node? node, PathState path)
    {
        while (node is not null)
        {
            terms.ReleaseTemporaries();
            var bail = node.MayExit ? ExitLabel(path, node.Position, ExitReason.Unusual, node.Speculates ? node.Instruction : null) : default;
            var instruction = new InstructionEmitter(node, path, terms, state, memory, flags, bail);
            instruction.Prepare();
            var guards = node.Outcomes.ConvertAll(outcome => outcome.Guard == Op.None ? null : instruction.Lasting(outcome.Guard));
            if (node.Outcomes.Find(outcome => outcome.Target is { IsComputed: true }) is { } computed)
            {
                terms.Push(Term.Of(OpKind.Resize, target.Width, instruction.ValueOf(computed.TargetValue)));
                il.Emit(Stloc, target.Local!);
            }

            instruction.Commit();
            (path.Steps, path.Last) = (path.Steps + 1, node.Instruction);
            node = WriteOutcomes(node, guards, path);
        }
    }

    private Node? WriteOutcomes(Node node, List<Term?> guards, PathState path)
    {
        // Every test comes before any code that might reuse the temporaries that they read.
        var labels = new Label[guards.Count - 1];
        for (var i = 0; i < labels.Length; i++)
        {
            terms.Branch(guards[i]!, true, labels[i] = il.DefineLabel());
        }

        for (var i = labels.Length; i > 0; i--)
        {
            var fork = path.Fork();
            WriteFrom(WriteOutcome(node, node.Outcomes[i], fork), fork);
            il.MarkLabel(labels[i - 1]);
        }

        return WriteOutcome(node, node.Outcomes[0], path);
    }

    /// <summary>Writes the way to the next instruction, and returns that if it is to follow inline.</summary>
    private Node? WriteOutcome(Node node, Outcome outcome, PathState path)
    {
        if (outcome.Transfer is { Kind: not TransferKind.Branch } transfer)
        {
            var isCall = transfer.Kind == TransferKind.Call;
            il.Emit(Ldarg_1);
            il.Emit(Call, typeof(Processor).GetProperty(nameof(Processor.Calls))!.GetMethod!);
            var destination = outcome.Target!.Value.IsComputed ? target : Term.Constant(outcome.Target.Value.Address, 32);
            terms.PushAs(isCall ? Term.Constant(CallStack.Frame(node.Site.Address, transfer.ReturnAddress), 64) : destination, isLong: isCall);
            il.Emit(Call, typeof(CallStack).GetMethod(isCall ? nameof(CallStack.Push) : nameof(CallStack.Return))!);
        }

        if (!outcome.To.Next.IsComputed)
        {
            return WriteEdge(outcome.Edges[0], path);
        }

        var known = outcome.Edges.FindAll(edge => edge.Node is not null);
        known.Sort((a, b) => a.To.Next.Address.CompareTo(b.To.Next.Address));
        WriteSearch(known, path, ExitLabel(path, outcome.To, ExitReason.Outside));
        return null;
    }

    /// <summary>Finds a computed target among those that have been seen.</summary>
    private void WriteSearch(List<Edge> edges, PathState path, Label unknown)
    {
        if (edges.Count == 0)
        {
            il.Emit(Br, unknown);
            return;
        }

        var (middle, rest) = (edges.Count / 2, il.DefineLabel());
        if (edges.Count > 3)
        {
            terms.Branch(Term.Of(OpKind.LessUnsigned, 1, target, Term.Constant(edges[middle].To.Next.Address, target.Width)), false, rest);
            WriteSearch(edges[..middle], path, unknown);
        }
        else
        {
            var fork = path.Fork();
            terms.Branch(Term.Of(OpKind.Equal, 1, target, Term.Constant(edges[0].To.Next.Address, target.Width)), false, rest);
            WriteFrom(WriteEdge(edges[0], fork), fork);
        }

        il.MarkLabel(rest);
        WriteSearch(edges[(edges.Count > 3 ? middle : 1)..], path, unknown);
    }

    private Node? WriteEdge(Edge edge, PathState path)
    {
        if (edge.Node is not { } next)
        {
            il.Emit(Br, ExitLabel(path, edge.To, graph.IsInterpreted(edge.To) ? ExitReason.Unusual : ExitReason.Outside));
            return null;
        }

        if (next.IsInline)
        {
            ChangeLoop(path, next.Loop);
            return next;
        }

        il.Emit(Ldloc, budget);
        il.Emit(Ldc_I4, path.Steps);
        il.Emit(Sub);
        il.Emit(Stloc, budget);
        path.Steps = 0;
        if (edge.IsBackward)
        {
            il.Emit(Ldloc, budget);
            il.Emit(Ldc_I4, next.Reach);
            il.Emit(Blt, ExitLabel(path, edge.To, ExitReason.OutOfSteps));
        }

        state.ComputeFlags(path, next.LiveFlags);
        state.SaveRecipes(path, next.ExposedFlags);
        ChangeLoop(path, next.Loop);
        il.Emit(Br, next.Label);
        return null;
    }

    private void ChangeLoop(PathState path, Loop? loop)
    {
        if (path.Loop == loop)
        {
            return;
        }

        foreach (var register in path.Loop?.Written ?? [])
        {
            state.Store(register, path);
        }

        foreach (var register in loop?.Used ?? [])
        {
            state.Hold(register, path);
        }

        path.Loop = loop;
    }

    /// <summary>A label at which the code leaves the region, in the state that the path has now.</summary>
    private Label ExitLabel(PathState path, Position position, ExitReason reason, Instruction? speculating = null)
    {
        var (label, then) = (il.DefineLabel(), path.Fork());
        coldCode.Add(() =>
        {
            il.MarkLabel(label);
            if (reason == ExitReason.OutOfSteps)
            {
                FeignLoop();
            }

            state.SaveRecipes(then, ulong.MaxValue);
            if (position.Next.IsComputed || position.Pending is { IsComputed: true })
            {
                state.SetSlot(program.Scratch.Target, target);
            }

            il.Emit(Ldc_I4, exits.Count);
            il.Emit(Stloc, exitNumber);
            il.Emit(Br, Epilogue(then.Loop));
            exits.Add(new RegionExit(position, then.Steps, then.Last, reason, speculating));
        });
        return label;
    }

    /// <summary>
    /// Writes a way back to the start that is never taken. The runtime's compiler takes the exits of a loop to be unlikely, but sees no
    /// loop where there are several ways in. Without this it gives each check even odds, and so lays out hot code and its registers as cold.
    /// </summary>
    private void FeignLoop()
    {
        il.Emit(Ldloc, budget);
        il.Emit(Starg_S, (byte)3);
        il.Emit(Ldloc, budget);
        il.Emit(Ldc_I4, int.MinValue / 2);
        il.Emit(Blt, dispatch);
    }

    private Label Epilogue(Loop? loop)
    {
        if (!epilogues.TryGetValue(loop ?? (object)this, out var label))
        {
            epilogues[loop ?? (object)this] = label = il.DefineLabel();
            coldCode.Add(() =>
            {
                il.MarkLabel(label);
                ChangeLoop(new PathState(loop), null);
                state.SetSlot(program.Scratch.Budget, Term.In(budget, 32));
                il.Emit(Ldloc, exitNumber);
                il.Emit(Ret);
            });
        }

        return label;
    }
}
