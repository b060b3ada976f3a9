using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>The fragments that read and write a view, which is a register that is put together from others.</summary>
internal sealed record ViewAccess(Op[] Read, Op[] Write)
{
    public static ViewAccess Of(SharedProgram program, Register view) => program.Memo(view, Build);

    private static ViewAccess Build(SharedProgram program, Register view)
    {
        var read = IrBuilder.Build(e => Fragments.Return(e, e[view]));
        var write = IrBuilder.Build(e => e[view] = Fragments.Argument(e, view.Width));
        return new ViewAccess(read.Ops, program.InstrumentFragment(write.Ops));
    }
}
