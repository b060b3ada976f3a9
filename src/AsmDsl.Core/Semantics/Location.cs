namespace AsmDsl.Semantics;

/// <summary>What an addressing mode names: a value, a register, or cells of memory.</summary>
internal sealed class Location
{
    private readonly Value value;
    private readonly MemorySpace? space;

    // In bits for a register, and in cells for memory.
    private readonly int width;

    private Location(Value value, Register? register, MemorySpace? space, int width)
    {
        this.value = value;
        this.space = space;
        this.width = width;
        Register = register;
    }

    public Register? Register { get; }

    public bool IsInMemory => space is not null;

    public Value Address => IsInMemory ? value : throw new InvalidOperationException("The operand is not in memory.");

    public static implicit operator Location(Value value) => new(value, null, null, value.Width);

    /// <summary>A register, or its low <paramref name="width"/> bits.</summary>
    public static Location In(Register register, int? width = null) => new(default, register, null, width ?? register.Width);

    public static Location At(MemorySpace space, Value address, int cells = 1) => new(address, null, space, cells);

    public Value Read(IrBuilder e)
    {
        if (Register is not null)
        {
            return e[Register].Resize(width);
        }

        return space is null ? value : e.Load(space, value, width);
    }

    public void Write(IrBuilder e, Value written)
    {
        if (Register is not null)
        {
            e[Register] = e[Register].WithLow(written.Typed(width));
        }
        else
        {
            var address = Address;
            e.Store(space!, address, written.Typed(space!.WidthOf(width)));
        }
    }
}
