using System.Reflection;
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
/// So it never goes below zero, and the interpreter takes the last few steps. Exits are written last, to keep the hot code together.
/// </para>
/// </remarks>
internal sealed class RegionEmitter
{
    private const byte EntryArgument = 3;

    // With more known targets than this, a computed jump searches by halves.
    private const int MostTargetsInTurn = 3;

    private static readonly Type[] Parameters =
        [typeof(Func<ulong, ulong, ulong, ulong>[]), typeof(Processor), typeof(ulong).MakeByRefType(), typeof(int)];

    private static readonly MethodInfo GetCalls = typeof(Processor).GetProperty(nameof(Processor.Calls))!.GetMethod!;
    private static readonly MethodInfo PushCall = typeof(CallStack).GetMethod(nameof(CallStack.Push))!;
    private static readonly MethodInfo PopCall = typeof(CallStack).GetMethod(nameof(CallStack.Return))!;

    private readonly RegionGraph graph;
    private readonly SharedProgram program;
    private readonly CodeFootprint footprint;
    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly LazyFlags flags;
    private readonly TreeEmitter trees;
    private readonly StateEmitter state;
    private readonly MemoryEmitter memory;
    private readonly LocalBuilder budget;
    private readonly LocalBuilder exitNumber;
    private readonly ValueTree computedTarget;
    private readonly Label dispatch;
    private readonly Label epilogue;
    private readonly Dictionary<Loop, Label> loopEpilogues = [];
    private readonly List<RegionExit> exits = [];
    private readonly Queue<Action> coldCode = [];

    public RegionEmitter(RegionGraph graph, SharedProgram program, CodeFootprint footprint)
    {
        this.graph = graph;
        this.program = program;
        this.footprint = footprint;
        method = new DynamicMethod($"region_{graph.Root:x}", typeof(int), Parameters, typeof(Processor).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        il = method.GetILGenerator(graph.Nodes.Count * 64);
        flags = new LazyFlags(graph.Nodes, program.Machine.Registers);
        trees = new TreeEmitter(il);
        state = new StateEmitter(trees, flags, program.Handover);
        memory = new MemoryEmitter(trees, state, program, footprint);
        budget = il.DeclareLocal(typeof(int));
        exitNumber = il.DeclareLocal(typeof(int));
        dispatch = il.DefineLabel();
        epilogue = il.DefineLabel();
        var addressBits = program.Code.Space.AddressBits;
        computedTarget = ValueTree.In(il.DeclareLocal(TreeEmitter.TypeOf(addressBits)), addressBits);
    }

    /// <summary>The length of the IL, once it is written.</summary>
    public int Size => il.ILOffset;

    public List<Node> Entries => graph.Nodes.FindAll(node => node.IsEntry);

    public void Write()
    {
        Loop.Find(graph.Nodes, flags, program.Machine.Registers);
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
            WriteFrom(join, new PathState(join.Loop));
        }

        while (coldCode.TryDequeue(out var write))
        {
            write();
        }

        il.MarkLabel(epilogue);
        WriteReturn();
    }

    /// <summary>Has the runtime turn the IL into machine code.</summary>
    public CompiledRegion Finish()
    {
        var code = method.CreateDelegate<RegionCode>(trees.Closures.Select(intrinsic => intrinsic.Apply).ToArray());
        var masks = program.Machine.Interrupts?.Masks ?? [];
        return new CompiledRegion(code, graph, footprint, [.. exits], [.. state.Deferred], flags.Groups.Count)
        {
            WritesInterruptMask = graph.Nodes.Exists(node => node.Writes.Overlaps(masks)),
        };
    }

    private void WritePrologue()
    {
        memory.FindCaches(graph.Nodes);
        state.PushSlot(program.Handover.Budget, 32);
        il.Emit(Stloc, budget);

        var entries = Entries;
        var labels = entries.Select(_ => il.DefineLabel()).ToArray();
        il.MarkLabel(dispatch);
        il.Emit(Ldarg_S, EntryArgument);
        il.Emit(Switch, labels);
        for (var i = 0; i < labels.Length; i++)
        {
            il.MarkLabel(labels[i]);
            var path = new PathState(loop: null);
            foreach (var flag in flags.In(entries[i].LiveFlags))
            {
                state.Load(flag, path);
            }

            ChangeLoop(path, entries[i].Loop);
            il.Emit(Br, entries[i].Label);
        }
    }

    /// <summary>Writes an instruction and all that is inline after it. The last way out of each is followed without recursion.</summary>
    private void WriteFrom(Node? node, PathState path)
    {
        while (node is not null)
        {
            var guards = WriteInstruction(node, path);
            node = WriteSuccessors(node, guards, path);
        }
    }

    /// <summary>Writes the effects of an instruction, and returns the guard of each successor but the last.</summary>
    private List<ValueTree> WriteInstruction(Node node, PathState path)
    {
        trees.ReleaseTemporaries();
        var speculating = node.Speculates ? node.Instruction : null;
        var sideExit = node.HasSideExit ? ExitLabel(path, node.Position, ExitReason.SideExit, speculating) : default;
        var emitter = new InstructionEmitter(node, path, trees, state, memory, flags, sideExit);
        emitter.Prepare();

        // The guards and the target are taken now, because the writes may change what they are computed from.
        var guards = node.Successors[..^1].ConvertAll(successor => emitter.Preserve(successor.Guard));
        if (node.Successors.Find(successor => successor.Jump is { Target.IsComputed: true })?.Jump is { } computed)
        {
            trees.Push(emitter.ValueOf(computed.TargetOp).Resize(computedTarget.Width));
            il.Emit(Stloc, computedTarget.Local!);
        }

        emitter.Commit();
        path.Steps++;
        path.Last = node.Instruction;
        return guards;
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
        if (successor.Jump is { Transfer.Kind: not TransferKind.Branch } jump)
        {
            WriteCallTracking(node, jump);
        }

        if (!successor.To.Next.IsComputed)
        {
            return WriteEdge(successor.Edges[0], path);
        }

        var known = successor.Edges.FindAll(edge => edge.Node is not null);
        known.Sort((a, b) => a.To.Next.Address.CompareTo(b.To.Next.Address));
        WriteSearch(known, path, ExitLabel(path, successor.To, ExitReason.Outside));
        return null;
    }

    /// <summary>Keeps the <see cref="CallStack"/> up to date over a call or return.</summary>
    private void WriteCallTracking(Node node, TakenJump jump)
    {
        il.Emit(Ldarg_1);
        il.Emit(Call, GetCalls);
        if (jump.Transfer.Kind == TransferKind.Call)
        {
            trees.PushConstant(node.Site.Address, 64);
            trees.PushConstant(jump.Transfer.ReturnAddress, 64);
            il.Emit(Call, PushCall);
        }
        else
        {
            trees.PushAs(jump.Target.IsComputed ? computedTarget : ValueTree.Constant(jump.Target.Address, 64), isLong: true);
            il.Emit(Call, PopCall);
        }
    }

    /// <summary>Finds a computed target among those that have been seen, which are in order of address.</summary>
    private void WriteSearch(List<Edge> edges, PathState path, Label unknown)
    {
        if (edges.Count > MostTargetsInTurn)
        {
            var middle = edges.Count / 2;
            var upperHalf = il.DefineLabel();
            trees.Branch(computedTarget.Compare(OpKind.LessUnsigned, edges[middle].To.Next.Address), sense: false, upperHalf);
            WriteSearch(edges[..middle], path, unknown);
            il.MarkLabel(upperHalf);
            WriteSearch(edges[middle..], path, unknown);
            return;
        }

        foreach (var edge in edges)
        {
            var fork = path.Fork();
            var otherwise = il.DefineLabel();
            trees.Branch(computedTarget.Compare(OpKind.Equal, edge.To.Next.Address), sense: false, otherwise);
            WriteFrom(WriteEdge(edge, fork), fork);
            il.MarkLabel(otherwise);
        }

        il.Emit(Br, unknown);
    }

    /// <summary>Writes the way along an edge, and returns its node if that is to follow inline.</summary>
    private Node? WriteEdge(Edge edge, PathState path)
    {
        if (edge.Node is not { } next)
        {
            il.Emit(Br, ExitLabel(path, edge.To, graph.IsInterpreted(edge.To) ? ExitReason.SideExit : ExitReason.Outside));
            return null;
        }

        if (next.IsInline)
        {
            ChangeLoop(path, next.Loop);
            return next;
        }

        ChargeSteps(path);
        if (edge.IsBackward)
        {
            il.Emit(Ldloc, budget);
            il.Emit(Ldc_I4, next.Reach);
            il.Emit(Blt, ExitLabel(path, edge.To, ExitReason.OutOfSteps));
        }

        state.ComputeFlags(path, next.LiveFlags);
        state.SaveDeferredFlags(path, next.ExposedFlags);
        ChangeLoop(path, next.Loop);
        il.Emit(Br, next.Label);
        return null;
    }

    private void ChargeSteps(PathState path)
    {
        il.Emit(Ldloc, budget);
        il.Emit(Ldc_I4, path.Steps);
        il.Emit(Sub);
        il.Emit(Stloc, budget);
        path.Steps = 0;
    }

    /// <summary>Stores the registers of the loop that a path leaves, and loads those of the one that it enters.</summary>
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
        var label = il.DefineLabel();
        var atExit = path.Fork();
        coldCode.Enqueue(() =>
        {
            il.MarkLabel(label);
            WriteExit(new RegionExit(position, atExit.Steps, atExit.Last, reason, speculating), atExit);
        });
        return label;
    }

    private void WriteExit(RegionExit exit, PathState path)
    {
        if (exit.Reason == ExitReason.OutOfSteps)
        {
            WriteFakeBackEdge();
        }

        state.SaveDeferredFlags(path, LazyFlags.All);
        if (exit.To.HasComputedPart)
        {
            state.SetSlot(program.Handover.Target, computedTarget);
        }

        il.Emit(Ldc_I4, exits.Count);
        il.Emit(Stloc, exitNumber);
        il.Emit(Br, path.Loop is { } loop ? EpilogueOf(loop) : epilogue);
        exits.Add(exit);
    }

    /// <summary>
    /// Writes a way back to the start that is never taken. The JIT takes the exits of a loop to be unlikely, but sees no loop where
    /// there are several ways in. Without this it gives each check even odds, and so lays out hot code and its registers as cold.
    /// </summary>
    private void WriteFakeBackEdge()
    {
        il.Emit(Ldloc, budget);
        il.Emit(Starg_S, EntryArgument);
        il.Emit(Ldloc, budget);
        il.Emit(Ldc_I4, int.MinValue / 2);
        il.Emit(Blt, dispatch);
    }

    /// <summary>The code that all the exits of a loop share, which stores its registers and returns.</summary>
    private Label EpilogueOf(Loop loop)
    {
        if (!loopEpilogues.TryGetValue(loop, out var label))
        {
            label = il.DefineLabel();
            loopEpilogues[loop] = label;
            coldCode.Enqueue(() =>
            {
                il.MarkLabel(label);
                ChangeLoop(new PathState(loop), loop: null);
                WriteReturn();
            });
        }

        return label;
    }

    private void WriteReturn()
    {
        state.SetSlot(program.Handover.Budget, ValueTree.In(budget, 32));
        il.Emit(Ldloc, exitNumber);
        il.Emit(Ret);
    }
}
