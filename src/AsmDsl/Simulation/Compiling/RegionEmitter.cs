using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes a region as one method of IL.</summary>
/// <remarks>
/// <para>
/// The arguments are: 0, the intrinsics that are closures; 1, the processor; 2, a reference to its first slot; 3, the number of the
/// entry. The result is the number of the exit. Delay slots need no thought here: they are already edges between positions.
/// </para>
/// <para>
/// Code runs from a join through every instruction that has no other predecessor, and a <see cref="PathState"/> says what is known on
/// the way. At a join nothing is known but this: the registers of its loop and its live flags are in locals, and the flags that an exit
/// may need have been saved as deferred.
/// </para>
/// <para>
/// The budget of steps is charged at joins, and checked only where a cycle closes, against the most that can run before the next check.
/// So it never goes below zero, and the interpreter takes the last few steps.
/// </para>
/// </remarks>
internal sealed class RegionEmitter
{
    // With more known targets than this, a computed jump searches by halves.
    private const int MostTargetsInTurn = 3;

    private static readonly Type[] Parameters =
        [typeof(Func<ulong, ulong, ulong, ulong>[]), typeof(Processor), typeof(ulong).MakeByRefType(), typeof(int)];

    private readonly RegionGraph graph;
    private readonly SharedProgram program;
    private readonly bool isFlat;
    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly LazyFlags flags;
    private readonly RegionRegisters usage;
    private readonly Unroller unroller;
    private readonly TreeEmitter trees;
    private readonly StateEmitter state;
    private readonly MemoryEmitter memory;
    private readonly CallEmitter calls;
    private readonly ExitEmitter exits;
    private readonly ValueTree budget;
    private readonly ValueTree computedTarget;

    public RegionEmitter(RegionGraph graph, SharedProgram program, CodeFootprint footprint, bool isFlat)
    {
        this.graph = graph;
        this.program = program;
        this.isFlat = isFlat;
        flags = new LazyFlags(graph.Nodes);
        usage = new RegionRegisters(NodesAndPreludes);
        Loop.Find(graph.Nodes, flags, usage);
        unroller = new Unroller(graph.Nodes);

        method = new DynamicMethod($"region_{graph.Root:x}", typeof(int), Parameters, typeof(Processor).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        il = method.GetILGenerator(graph.Nodes.Count * 64);
        var addressBits = program.Code.Space.AddressBits;
        budget = ValueTree.In(il.DeclareLocal(typeof(int)), 32);
        computedTarget = ValueTree.In(il.DeclareLocal(TreeEmitter.TypeOf(addressBits)), addressBits);
        trees = new TreeEmitter(il);
        state = new StateEmitter(trees, flags, usage, program.Handover);
        memory = new MemoryEmitter(trees, program, footprint);
        calls = new CallEmitter(trees, computedTarget);
        exits = new ExitEmitter(trees, state, program.Handover, budget, computedTarget);
    }

    /// <summary>The length of the IL, once it is written.</summary>
    public int Size => il.ILOffset;

    private List<Node> NodesAndPreludes => [.. graph.Nodes, .. graph.Nodes.SelectMany(node => node.Prelude)];

    public void Write()
    {
        var joins = graph.Nodes.FindAll(node => !node.IsInline);
        joins.Sort((a, b) => a.Site.Address.CompareTo(b.Site.Address));
        foreach (var join in joins)
        {
            join.Label = il.DefineLabel();
        }

        WritePrologue();
        foreach (var join in joins)
        {
            il.MarkLabel(join.Label);
            unroller.StartAtJoin();
            WriteFrom(join, new PathState(join.Loop));
        }

        exits.WriteAll();
    }

    /// <summary>Has the runtime turn the IL into machine code.</summary>
    public RegionMethod Finish()
    {
        var code = method.CreateDelegate<RegionCode>(trees.Closures.Select(intrinsic => intrinsic.Apply).ToArray());
        return new RegionMethod(code, [.. exits.Exits], [.. state.Deferred], flags.Groups.Count);
    }

    private void WritePrologue()
    {
        memory.OpenSpaces(NodesAndPreludes, isFlat);
        calls.Open();
        trees.PushSlot(program.Handover.Budget, 32);
        il.Emit(Stloc, budget.Local!);

        var entries = graph.Nodes.FindAll(node => node.IsEntry);
        var labels = entries.Select(_ => il.DefineLabel()).ToArray();
        il.MarkLabel(exits.Dispatch);
        il.Emit(Ldarg_S, ExitEmitter.EntryArgument);
        il.Emit(Switch, labels);
        for (var i = 0; i < labels.Length; i++)
        {
            il.MarkLabel(labels[i]);
            var path = new PathState(loop: null);
            foreach (var flag in flags.In(entries[i].LiveFlags))
            {
                state.Load(flag, path);
            }

            state.ChangeLoop(path, entries[i].Loop);
            il.Emit(Br, entries[i].Label);
        }
    }

    /// <summary>Writes an instruction and all that is inline after it. The last way out of each is followed without recursion.</summary>
    private void WriteFrom(Node? node, PathState path)
    {
        while (node is not null)
        {
            if (node.Condition != Op.None)
            {
                WriteSkip(node, path);
            }

            var guards = WriteInstruction(node, path);
            node = node.Condition == Op.None ? WriteSuccessors(node, guards, path) : WriteSuccessor(node, node.Successors[0], path);
        }
    }

    /// <summary>Writes the way past an instruction whose condition fails, so that the rest of its code needs no guards.</summary>
    private void WriteSkip(Node node, PathState path)
    {
        trees.ReleaseTemporaries();
        var holds = il.DefineLabel();
        trees.Branch(new InstructionEmitter(node, path, trees, state, memory, flags, default).EvaluateCondition(), sense: true, holds);
        var fork = path.Fork();
        fork.Steps++;
        fork.Last = node.Instruction;
        WriteFrom(WriteSuccessor(node, node.Successors[1], fork), fork);
        il.MarkLabel(holds);
    }

    /// <summary>Writes the effects of an instruction, and returns the guard of each successor but the last.</summary>
    private List<ValueTree> WriteInstruction(Node node, PathState path)
    {
        trees.ReleaseTemporaries();
        if (usage.ChangesBank(node))
        {
            state.Settle(path);
        }

        if (node.Prelude.Count > 0)
        {
            WritePrelude(node, path);
        }

        var sideExit = node.HasSideExit ? exits.AddSideExit(path, node) : default;
        var emitter = new InstructionEmitter(node, path, trees, state, memory, flags, sideExit);
        emitter.Prepare();

        // The guards and the target are taken now, because the writes may change what they are computed from.
        var guards = node.Successors[..^1].ConvertAll(successor => emitter.Preserve(successor.Guard));
        if (node.Successors.Find(successor => successor.Jump is { Target.IsComputed: true })?.Jump is { } computed)
        {
            trees.Push(emitter.ValueOf(computed.TargetOp).Resize(computedTarget.Width));
            il.Emit(Stloc, computedTarget.Local!);
        }

        // This both checks and changes, so it comes after every other check.
        if (node is { IsOptimistic: true, FirstCallOrReturn: { } jump })
        {
            trees.When(guards.FirstOrDefault(), () => calls.TryTrack(node, jump, sideExit));
        }

        emitter.Commit();
        path.Steps++;
        path.Last = node.Instruction;
        return guards;
    }

    /// <summary>Writes the housekeeping before an instruction. Its first step skips the rest if there is no need of them.</summary>
    private void WritePrelude(Node node, PathState path)
    {
        state.Settle(path);
        var done = il.DefineLabel();
        var sideExit = exits.AddSideExit(path, node);
        var fork = path.Fork();
        foreach (var step in node.Prelude)
        {
            var emitter = new InstructionEmitter(step, fork, trees, state, memory, flags, step == node.Prelude[0] ? done : sideExit);
            emitter.Prepare();
            emitter.Commit();
            trees.ReleaseTemporaries();
        }

        il.MarkLabel(done);
        path.ForgetRegisters();
    }

    /// <summary>Writes the choice among the successors. The first comes last, and its node is returned if that is inline.</summary>
    private Node? WriteSuccessors(Node node, List<ValueTree> guards, PathState path)
    {
        // Every test comes before any code that might reuse the temporaries that they read.
        var labels = new Label[guards.Count];
        for (var i = 0; i < labels.Length; i++)
        {
            labels[i] = il.DefineLabel();
            trees.Branch(guards[i], sense: true, labels[i]);
        }

        for (var i = labels.Length; i > 0; i--)
        {
            var fork = path.Fork();
            WriteFrom(WriteSuccessor(node, node.Successors[i], fork), fork);
            il.MarkLabel(labels[i - 1]);
        }

        return WriteSuccessor(node, node.Successors[0], path);
    }

    /// <summary>Writes the way to the next instruction, and returns that if it is to follow inline.</summary>
    private Node? WriteSuccessor(Node node, Successor successor, PathState path)
    {
        var isTracked = node.IsOptimistic && ReferenceEquals(successor, node.Successors[0]);
        if (!isTracked && successor.Jump is { Transfer.Kind: not TransferKind.Branch } jump)
        {
            calls.Track(node, jump);
        }

        if (!successor.To.Next.IsComputed)
        {
            return WriteEdge(node, successor.Edges[0], path);
        }

        var known = successor.Edges.FindAll(edge => edge.Node is not null);
        known.Sort((a, b) => a.To.Next.Address.CompareTo(b.To.Next.Address));
        WriteSearch(node, known, path, exits.Add(path, successor.To, ExitReason.Outside, endsHotCode: known.Count == 0));
        return null;
    }

    /// <summary>Finds a computed target among those that have been seen, which are in order of address.</summary>
    private void WriteSearch(Node node, List<Edge> edges, PathState path, Label unknown)
    {
        if (edges.Count > MostTargetsInTurn)
        {
            var middle = edges.Count / 2;
            var upperHalf = il.DefineLabel();
            trees.Branch(computedTarget.Compare(OpKind.LessUnsigned, edges[middle].To.Next.Address), sense: false, upperHalf);
            WriteSearch(node, edges[..middle], path, unknown);
            il.MarkLabel(upperHalf);
            WriteSearch(node, edges[middle..], path, unknown);
            return;
        }

        foreach (var edge in edges)
        {
            var fork = path.Fork();
            var otherwise = il.DefineLabel();
            trees.Branch(computedTarget.Compare(OpKind.Equal, edge.To.Next.Address), sense: false, otherwise);
            WriteFrom(WriteEdge(node, edge, fork), fork);
            il.MarkLabel(otherwise);
        }

        il.Emit(Br, unknown);
    }

    /// <summary>Writes the way along an edge, and returns its node if that is to follow inline.</summary>
    private Node? WriteEdge(Node node, Edge edge, PathState path)
    {
        if (edge.Node is not { } next)
        {
            var reason = graph.IsInterpreted(edge.To) ? ExitReason.SideExit : ExitReason.Outside;
            il.Emit(Br, exits.Add(path, edge.To, reason, endsHotCode: program.FindSite(edge.To.Next.Address) is { Hits: > 0 }));
            return null;
        }

        if (next.IsInline)
        {
            state.ChangeLoop(path, next.Loop);
            return next;
        }

        if (unroller.TryCopy(node, next))
        {
            // One check with steps to spare serves for all the copies that can follow.
            CheckBudget(edge, path, spare: Unroller.MostAfterJoin);
            path.DropCaches();
            return next;
        }

        state.Settle(path);
        ChargeSteps(path);
        CheckBudget(edge, path, spare: 0);
        state.ComputeFlags(path, next.LiveFlags);
        state.SaveDeferredFlags(path, next.ExposedFlags);
        state.ChangeLoop(path, next.Loop);
        il.Emit(Br, next.Label);
        return null;
    }

    /// <summary>Leaves if an edge closes a cycle and the budget does not reach to the next check.</summary>
    private void CheckBudget(Edge edge, PathState path, int spare)
    {
        var needed = path.Steps + edge.Node!.Reach;
        if (edge.IsBackward && needed > path.AssuredSteps)
        {
            path.AssuredSteps = needed + spare;
            var isShort = budget.Compare(OpKind.LessSigned, (ulong)path.AssuredSteps);
            trees.Branch(isShort, sense: true, exits.Add(path, edge.To, ExitReason.OutOfSteps, endsHotCode: path.Steps == 0));
        }
    }

    private void ChargeSteps(PathState path)
    {
        trees.Push(budget.With(OpKind.Subtract, (ulong)path.Steps));
        il.Emit(Stloc, budget.Local!);
        path.Steps = 0;
        path.AssuredSteps = 0;
    }
}
