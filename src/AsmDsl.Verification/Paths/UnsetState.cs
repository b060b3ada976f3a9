using System.Linq.Expressions;
using System.Numerics;
using AsmDsl.Checking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>Stands a variable in for each register and cell of a checked or scrambled machine that nothing has written.</summary>
/// <remarks>
/// A checked machine knows which those are. For the rest they are taken from a fresh checked machine, as far as it is certain that they
/// have not been written since. A variable can also have the value that is really there, so whatever is proved is true as plain C#.
/// </remarks>
internal sealed class UnsetState
{
    // A register of this many bits that still holds its scrambled value has not been written.
    private const int TellingBits = 16;

    private readonly Processor processor;
    private readonly Processor fresh;
    private readonly ShadowLayout shadows;
    private readonly ProofContext context;
    private readonly IReadOnlyCollection<Expression> sources;
    private readonly ulong[] slots;
    private readonly ulong[] freshSlots;
    private readonly bool hasFreshRegisters;
    private readonly HashSet<ulong> usedPages;
    private readonly Dictionary<(int? Slot, ulong Address), Term> known = [];

    /// <param name="simulator">The machine.</param>
    /// <param name="sources">The parts of the claim that give it.</param>
    /// <param name="context">The proof.</param>
    public UnsetState(Simulator simulator, IReadOnlyCollection<Expression> sources, ProofContext context)
    {
        processor = simulator.Processor;
        this.sources = sources;
        this.context = context;
        fresh = ProgramLoader.Load(simulator.Image, processor.Options with { Checked = true });
        shadows = ((Checker)fresh.Monitor!).Shadows;
        slots = processor.CopySlots();
        freshSlots = fresh.CopySlots();
        hasFreshRegisters = simulator.Steps == 0 && !simulator.HasSetRegisters;
        var memory = processor.Memory(Machine.DataSpace);
        var hasFreshMemory = simulator.Steps == 0 && memory.Version == fresh.Memory(Machine.DataSpace).Version;
        usedPages = hasFreshMemory ? [] : [.. memory.WrittenPages.Select(page => page.Key)];
    }

    private Machine Machine => processor.Machine;

    private bool IsChecked => processor.Options.IsChecked;

    /// <summary>What a slot starts with, given what it really holds.</summary>
    public Term Slot(int index, Term held) => index >= Machine.Registers.SlotCount
        ? held
        : Vary(index, 0, held, () => UnsetBitsOf(index), () => NameOf(index));

    /// <summary>What a cell of data starts with, given what it really holds.</summary>
    public Term Cell(ulong address, Term held) => Vary(
        slot: null,
        address,
        held,
        () => IsUnset(address) ? ulong.MaxValue : 0,
        () => $"memory at {MemoryFaults.Format(Machine.DataSpace, address)}");

    private Term Vary(int? slot, ulong address, Term held, Func<ulong> unsetBits, Func<string> name)
    {
        if (known.TryGetValue((slot, address), out var value))
        {
            return value;
        }

        var mask = held.Like(unsetBits());
        value = held;
        if (!mask.IsFalse)
        {
            var variable = context.Terms.Variable(held.Width);
            context.Unset[variable] = bits => new UnsetValue(sources, slot, address, (ulong)Mix(held.Like(bits)).Value, name());
            value = Mix(variable);
        }

        return known[(slot, address)] = value;

        Term Mix(Term bits) => (held & !mask) | (bits & mask);
    }

    private ulong UnsetBitsOf(int slot)
    {
        var register = Machine.Registers.All.FirstOrDefault(each => each is { View: null, Selector: null } && each.Slot == slot);
        var undefined = register is null ? ShadowLayout.BankMask(Machine) : Scrambler.UndefinedBits(Machine, register);
        var isTracked = register is null || shadows.UnsetBitsOf(register) is not null;
        if (isTracked && IsChecked)
        {
            return undefined & slots[shadows.FirstUnsetSlot + slot];
        }

        var unset = isTracked ? undefined & freshSlots[shadows.FirstUnsetSlot + slot] : undefined;
        var wouldShowWrite = processor.Options.Scramble && BitOperations.PopCount(unset) >= TellingBits;
        return slots[slot] == freshSlots[slot] && (hasFreshRegisters || wouldShowWrite) ? unset : 0;
    }

    private bool IsUnset(ulong address)
    {
        if (!IsChecked && usedPages.Contains(processor.Memory(Machine.DataSpace).Image.StartOf(address)))
        {
            return false;
        }

        var flags = (ShadowFlags)(IsChecked ? processor : fresh).Memory(shadows.Cells).Peek(address);
        return !flags.HasFlag(ShadowFlags.Set);
    }

    private Register? RegisterIn(int slot) =>
        Machine.Registers.All.FirstOrDefault(each => each.View is null && processor.SlotOf(each) == slot);

    private string NameOf(int slot) => RegisterIn(slot) switch
    {
        null => "a register of another window",
        { Role: RegisterRole.Flag } flag => $"the {flag} flag",
        var register => register.Name,
    };
}
