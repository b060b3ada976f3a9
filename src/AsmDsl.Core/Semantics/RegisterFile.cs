using AsmDsl.Text;

namespace AsmDsl.Semantics;

/// <summary>All the registers of a machine, in the order in which they are shown.</summary>
internal sealed class RegisterFile
{
    private readonly List<Register> registers = [];

    public IReadOnlyList<Register> All => registers;

    public int SlotCount { get; private set; }

    public Register Add(string name, int width, RegisterRole role = RegisterRole.General) =>
        Keep(new Register(name, width, role, Reserve(1)));

    /// <summary>Adds registers that are named by a prefix and a number, from <paramref name="first"/>.</summary>
    public Register[] AddNumbered(string prefix, int count, int width, int first = 0, Func<int, RegisterRole>? roleOf = null)
    {
        var added = new Register[count];
        for (var i = 0; i < count; i++)
        {
            added[i] = Add(prefix + Numerals.Decimal(first + i), width, roleOf?.Invoke(first + i) ?? RegisterRole.General);
        }

        return added;
    }

    public Register AddFlag(string name) => Add(name, 1, RegisterRole.Flag);

    /// <summary>Adds a hidden register that <see cref="Register.IsSeldomRead"/>.</summary>
    public Register AddSeldomRead(string name, int width) =>
        Keep(new Register(name, width, RegisterRole.Hidden, Reserve(1)) { IsSeldomRead = true });

    /// <summary>Sets slots aside for banked registers, and returns the first.</summary>
    public int Reserve(int slots)
    {
        var first = SlotCount;
        SlotCount += slots;
        return first;
    }

    public Register AddBanked(string name, int width, int slot, Register selector) =>
        Keep(new Register(name, width, RegisterRole.General, slot) { Selector = selector });

    public Register AddView(
        string name, int width, Func<IrBuilder, Value> read, Action<IrBuilder, Value> write, RegisterRole role = RegisterRole.Control) =>
        Keep(new Register(name, width, role, -1) { View = new RegisterView(read, write) });

    private Register Keep(Register register)
    {
        registers.Add(register);
        return register;
    }
}
