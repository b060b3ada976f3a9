using AsmDsl.Assembling;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Integer loads and stores.</summary>
internal sealed class MipsMemory(MipsCard card, SettingValues chosen) : MipsTable(card)
{
    public static readonly MachineSetting PlainSc = MachineSetting.Switch("plain-sc", "1 has sc leave its register alone, as SPIM does");

    private readonly RegisterOperand stored = card.Stored;
    private readonly MemorySpace memory = card.Cpu.Memory;

    public override void Add()
    {
        Access("lb", 0x20, Rd, "Loads a byte and extends its sign.", (e, at) => e[Rd] = e.Load(memory, at).SignExtend(32));
        Access("lh", 0x21, Rd, "Loads a halfword and extends its sign.", (e, at) => e[Rd] = e.Load(memory, at, 2).SignExtend(32));
        Access("lw", 0x23, Rd, "Loads a word.", (e, at) => e[Rd] = e.Load(memory, at, 4));
        Access("lbu", 0x24, Rd, "Loads an unsigned byte.", (e, at) => e[Rd] = e.Load(memory, at).Resize(32));
        Access("lhu", 0x25, Rd, "Loads an unsigned halfword.", (e, at) => e[Rd] = e.Load(memory, at, 2).Resize(32));
        Access("sb", 0x28, stored, "Stores the low byte of a register.", (e, at) => e.Store(memory, at, e[stored].Resize(8)));
        Access("sh", 0x29, stored, "Stores the low halfword of a register.", (e, at) => e.Store(memory, at, e[stored].Resize(16)));
        Access("sw", 0x2B, stored, "Stores a word.", (e, at) => e.Store(memory, at, e[stored]));

        Access("lwl", 0x22, Rd, "Loads the high part of an unaligned word, given the address of its last byte.", (e, at) =>
            e[Rd] = (e.Load(memory, at & ~3, 4) << (24 - BitIn(at))) | Keep(e[Rd], at, 0xFFFFFF, 0xFFFF, 0xFF, 0));
        Access("lwr", 0x26, Rd, "Loads the low part of an unaligned word.", (e, at) =>
            e[Rd] = (e.Load(memory, at & ~3, 4) >>> BitIn(at)) | Keep(e[Rd], at, 0, 0xFF000000, 0xFFFF0000, 0xFFFFFF00));
        Access("swl", 0x2A, stored, "Stores the high part of an unaligned word, given the address of its last byte.", (e, at) =>
            StorePart(e, at, at & 3, step: -1));
        Access("swr", 0x2E, stored, "Stores the low part of an unaligned word.", (e, at) => StorePart(e, at, ~at & 3, step: 1));

        Access("ll", 0x30, Rd, "Loads a word, to be changed with sc.", (e, at) => e[Rd] = e.Load(memory, at, 4));
        Access("sc", 0x38, stored, "Stores a word and sets the register to 1, because nothing can have come between.", (e, at) =>
        {
            e.Store(memory, at, e[stored]);
            e.If(chosen.IsOn(PlainSc) ? Value.False : Value.True, () => e[stored] = 1);
        });
        Real("sync", "", "000000 00000 00000 00000 ----- 001111", "Orders loads and stores, as they always are here.", _ => { });
        var hint = ValueOperand.Unsigned("hint", 5, "hint");
        Real("pref", $"{hint}, {Card.Offset}({Card.Base})", $"110011 {Card.Base} {hint} {Card.Offset}",
            "Has no effect, as there is no cache.", _ => { }).TextOnly();

        Pseudo("la", $"{Rd}, {Card.Address}", "Loads an address.", (emit, a) => emit.LoadAddress(a[0], emit.PartsOf(a[1])));
        AddSeveral();
    }

    private static Value BitIn(Value address) => (address & 3) << 3;

    /// <summary>
    /// The part of a register that a partial load leaves, by the address's place in its word. Each mask is a constant, from which a checked
    /// run can see that the other bits are gone.
    /// </summary>
    private static Value Keep(Value old, Value address, params long[] masks) =>
        address[1].Select(address[0].Select(old & masks[3], old & masks[2]), address[0].Select(old & masks[1], old & masks[0]));

    /// <summary>
    /// Stores the bytes from an address to one end of its word, of which there are <paramref name="more"/> after the first.
    /// </summary>
    private void StorePart(InstructionBuilder e, Value address, Value more, int step)
    {
        var word = e[stored];
        for (var i = 0; i < 4; i++)
        {
            var to = address + (i * step);
            var value = word.Slice(8 * (step > 0 ? i : 3 - i), 8);
            e.If(i == 0 ? Value.True : !more.LessUnsigned(i), () => e.Store(memory, to, value));
        }
    }

    private void AddSeveral()
    {
        Several("ld", Rd, "Loads two words into a register and the next.", (emit, rd, at) =>
            emit.AccessBoth(new("lw", rd, 0), new("lw", emit.After(rd), 4), at));
        Several("sd", stored, "Stores a register and the next.", (emit, rt, at) =>
            emit.AccessBoth(new("sw", rt, 0), new("sw", emit.After(rt), 4), at));
        Several("ulw", Rd, "Loads a word from any address.", (emit, rd, at) => emit.AccessBoth(new("lwl", rd, 3), new("lwr", rd, 0), at));
        Several("usw", stored, "Stores a word at any address.", (emit, rt, at) =>
            emit.AccessBoth(new("swl", rt, 3), new("swr", rt, 0), at));
        Several("ulh", Rd, "Loads a halfword from any address, and extends its sign.", (emit, rd, at) => LoadHalf(emit, "lb", rd, at));
        Several("ulhu", Rd, "Loads an unsigned halfword from any address.", (emit, rd, at) => LoadHalf(emit, "lbu", rd, at));
        Several("ush", stored, "Stores a halfword at any address.", (emit, rt, at) => emit.StoreUnalignedHalf(rt, at));

        void Several(string mnemonic, RegisterOperand register, string summary, Action<Emitter, Argument, AddressParts> expand) =>
            Pseudo(mnemonic, $"{register}, {Card.Address}", summary, (emit, a) => expand(emit, a[0], emit.PartsOf(a[1])));
    }

    private static void LoadHalf(Emitter emit, string loadHigh, Argument rd, AddressParts address)
    {
        emit.AccessBoth(new(loadHigh, rd, 1), new("lbu", emit.At, 0), address);
        emit.Add("sll", rd, rd, emit.Number(8));
        emit.Add("or", rd, rd, emit.At);
    }
}
