namespace AsmDsl.Semantics;

/// <summary>What an addressing mode names: a value, a register, cells of memory, or something that is made of those.</summary>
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

    private Func<IrBuilder, Value>? Reader { get; init; }

    private Action<IrBuilder, Value>? Writer { get; init; }

    public bool IsInMemory => space is not null;

    public Value Address => IsInMemory ? value : throw new InvalidOperationException("The operand is not in memory.");

    public static implicit operator Location(Value value) => new(value, null, null, value.Width);

    /// <summary>A register, or its low <paramref name="width"/> bits.</summary>
    public static Location In(Register register, int? width = null) => new(default, register, null, width ?? register.Width);

    public static Location At(MemorySpace space, Value address, int cells = 1) => new(address, null, space, cells);

    /// <summary>A place that has its own ways to be read and written, such as some bits of another.</summary>
    public static Location Through(Func<IrBuilder, Value> read, Action<IrBuilder, Value> write) =>
        new(default, null, null, 0) { Reader = read, Writer = write };

    public Value Read(IrBuilder e)
    {
        if (Reader is not null)
        {
            return Reader(e);
        }

        if (Register is not null)
        {
            return e[Register].Resize(width);
        }

        return space is null ? value : e.Load(space, value, width);
    }

    public void Write(IrBuilder e, Value written)
    {
        if (Writer is not null)
        {
            Writer(e, written);
        }
        else if (Register is not null)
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
