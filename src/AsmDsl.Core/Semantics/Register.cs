namespace AsmDsl.Semantics;

/// <summary>A named piece of processor state. A machine's state is one array of 64-bit slots.</summary>
internal sealed class Register(string name, int width, RegisterRole role, int slot)
{
    /// <summary>The name as the machine's assembly language spells it.</summary>
    public string Name { get; } = name;

    public int Width { get; } = Bits.RequireWidth(width);

    public RegisterRole Role { get; } = role;

    /// <summary>The slot that holds the value, before <see cref="Selector"/> is added. A view has none.</summary>
    public int Slot { get; } = slot;

    /// <summary>For a banked register, such as one in a window: the register whose value is added to <see cref="Slot"/>.</summary>
    public Register? Selector { get; init; }

    /// <summary>For a register made of others, such as a status word: how to read and write it. Views never appear in IR.</summary>
    public RegisterView? View { get; init; }

    /// <summary>Whether it is set far more often than it is read, so that compiled code had better work it out only on demand.</summary>
    public bool IsSeldomRead { get; init; } = role == RegisterRole.Flag;

    public override string ToString() => Name;
}
