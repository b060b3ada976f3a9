using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the ways out of a region. They come after all its other code, to keep the hot code together.</summary>
/// <param name="trees">The method's emitter of trees.</param>
/// <param name="state">Its emitter of registers.</param>
/// <param name="handover">The slots that the interpreter looks in.</param>
/// <param name="budget">The local that holds the steps that are left.</param>
/// <param name="computedTarget">The local that holds the target of the last computed jump.</param>
internal sealed class ExitEmitter(TreeEmitter trees, StateEmitter state, HandoverSlots handover, ValueTree budget, ValueTree computedTarget)
{
    /// <summary>The argument that holds the number of the entry.</summary>
    public const byte EntryArgument = 3;

    private readonly ILGenerator il = trees.IL;
    private readonly LocalBuilder exitNumber = trees.IL.DeclareLocal(typeof(int));
    private readonly Label epilogue = trees.IL.DefineLabel();
    private readonly Dictionary<Loop, Label> loopEpilogues = [];
    private readonly Queue<Action> coldCode = [];

    /// <summary>The place in the prologue that chooses an entry.</summary>
    public Label Dispatch { get; } = trees.IL.DefineLabel();

    /// <summary>The exits that have been written, by number.</summary>
    public List<RegionExit> Exits { get; } = [];

    /// <summary>A label at which the code leaves the region, in the state that the path has now.</summary>
    /// <param name="path">The path.</param>
    /// <param name="position">Where the machine goes on.</param>
    /// <param name="reason">Why it leaves.</param>
    /// <param name="endsHotCode">Whether the code before it is likely to run through to here, or round a loop from here.</param>
    public Label Add(PathState path, Position position, ExitReason reason, bool endsHotCode) =>
        Add(path, new RegionExit(position, path.Steps, path.Last, reason, Speculating: null), endsHotCode);

    /// <summary>A label at which the code leaves a node to the interpreter.</summary>
    public Label AddSideExit(PathState path, Node node)
    {
        var exit = new RegionExit(node.Position, path.Steps, path.Last, ExitReason.SideExit, node.Speculates ? node.Instruction : null)
        {
            Optimistic = node.IsOptimistic ? node.Instruction : null,
        };
        return Add(path, exit, endsHotCode: false);
    }

    public void WriteAll()
    {
        while (coldCode.TryDequeue(out var write))
        {
            write();
        }

        il.MarkLabel(epilogue);
        WriteReturn();
    }

    private Label Add(PathState path, RegionExit exit, bool endsHotCode)
    {
        var label = il.DefineLabel();
        var atExit = path.Fork();
        coldCode.Enqueue(() =>
        {
            il.MarkLabel(label);
            if (endsHotCode)
            {
                WriteFakeBackEdge();
            }

            if (endsHotCode && exit.Reason != ExitReason.OutOfSteps)
            {
                state.StoreFlags(atExit);
            }

            WriteExit(exit, atExit);
        });
        return label;
    }

    private void WriteExit(RegionExit exit, PathState path)
    {
        state.Settle(path);
        state.SaveDeferredFlags(path, LazyFlags.All);
        if (exit.To.HasComputedPart)
        {
            trees.SetSlot(handover.Target, computedTarget.Resize(64));
        }

        il.Emit(Ldc_I4, Exits.Count);
        il.Emit(Stloc, exitNumber);
        il.Emit(Br, path.Loop is { } loop ? EpilogueOf(loop) : epilogue);
        Exits.Add(exit);
    }

    /// <summary>
    /// Writes a way back to the start that is never taken. The JIT takes the exits of a loop to be unlikely, but sees no loop where
    /// there are several ways in. Without this it gives each check even odds, and so lays out hot code and its registers as cold.
    /// </summary>
    private void WriteFakeBackEdge()
    {
        trees.Push(budget);
        il.Emit(Starg_S, EntryArgument);
        trees.Branch(budget.Compare(OpKind.LessSigned, unchecked((ulong)(int.MinValue / 2))), sense: true, Dispatch);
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
                state.ChangeLoop(new PathState(loop), loop: null);
                WriteReturn();
            });
        }

        return label;
    }

    private void WriteReturn()
    {
        trees.SetSlot(handover.Budget, budget);
        il.Emit(Ldloc, exitNumber);
        il.Emit(Ret);
    }
}
