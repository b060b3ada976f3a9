using System.Reflection;
using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL that keeps the <see cref="CallStack"/> up to date over a call or a return.</summary>
internal sealed class CallEmitter(TreeEmitter trees, ValueTree computedTarget)
{
    private static readonly MethodInfo GetCalls = typeof(Processor).GetProperty(nameof(Processor.Calls))!.GetMethod!;

    private readonly ILGenerator il = trees.IL;
    private readonly LocalBuilder stack = trees.IL.DeclareLocal(typeof(CallStack));

    /// <summary>Writes the part of the prologue that gets the call stack from the processor.</summary>
    public void Open()
    {
        il.Emit(Ldarg_1);
        il.Emit(Call, GetCalls);
        il.Emit(Stloc, stack);
    }

    public void Track(Node node, TakenJump jump) => Invoke(node, jump, nameof(CallStack.Push), nameof(CallStack.Return));

    /// <summary>
    /// Handles the usual case alone. That calls no method of the host's, which would make the JIT keep fewer values in registers.
    /// </summary>
    public void TryTrack(Node node, TakenJump jump, Label otherwise)
    {
        Invoke(node, jump, nameof(CallStack.TryPush), nameof(CallStack.TryReturn));
        il.Emit(Brfalse, otherwise);
    }

    private void Invoke(Node node, TakenJump jump, string forCall, string forReturn)
    {
        il.Emit(Ldloc, stack);
        var isCall = jump.Transfer.Kind == TransferKind.Call;
        if (isCall)
        {
            trees.PushConstant(node.Site.Address, 64);
            trees.PushConstant(jump.Transfer.ReturnAddress, 64);
        }
        else
        {
            trees.PushAs(jump.Target.IsComputed ? computedTarget : ValueTree.Constant(jump.Target.Address, 64), isLong: true);
        }

        il.Emit(Call, typeof(CallStack).GetMethod(isCall ? forCall : forReturn)!);
    }
}
