using AsmDsl.Text;

namespace AsmDsl.Machines;

/// <summary>Every machine, by id. A machine's tables are built when it is first asked for.</summary>
internal static class MachineCatalogue
{
    // The first id of a family is the one that its builder uses by default.
    private static readonly Entry[] Entries =
    [
        new("sparc", () => new Sparc.LinuxSparc()),
        new("sparc-isem", () => new Sparc.IsemSparc()),
        new("sparc-sunos", () => new Sparc.SunOsSparc()),
        new("sparc-bare", () => new Sparc.BareSparc()),

        new("wi11", () => new Wi11.Wi11Machine()),

        new("anna", () => new Anna.AnnaMachine(isPlus: false)),
        new("anna-plus", () => new Anna.AnnaMachine(isPlus: true)),

        new("ibcm", () => new Ibcm.IbcmMachine()),

        new("sicxe", () => new Sic.SicMachine(Sic.SicModel.Xe)),
        new("sic", () => new Sic.SicMachine(Sic.SicModel.Standard)),
        new("sicxe-sictools", () => new Sic.SicMachine(Sic.SicModel.SicTools)),
        new("fickell", () => new Fickell.FickellMachine()),
        new("hram0", () => new Hram0.Hram0Machine()),

        new("ram", () => new Ram.RamMachine()),

        new("mips", () => new Mips.MipsMachine(hasDelaySlots: false)),
        new("mips-delayed", () => new Mips.MipsMachine(hasDelaySlots: true)),
        new("m68000", () => new M68000.M68000Machine()),
    ];

    public static IEnumerable<string> Ids => Entries.Select(entry => entry.Id);

    public static IEnumerable<Machine> All => Entries.Select(entry => entry.Machine);

    public static Machine? Find(string id) => Array.Find(Entries, entry => entry.Id.Equals(id, StringComparison.OrdinalIgnoreCase))?.Machine;

    /// <summary>What to tell somebody who has asked for a machine that there is not.</summary>
    public static string DescribeUnknown(string id) =>
        $"there is no machine '{id}'{Spelling.Suggest(id, Ids).TrimEnd('?')}; the machines are {string.Join(", ", Ids)}";

    private sealed class Entry(string id, Func<Machine> create)
    {
        private readonly Lazy<Machine> machine = new(create);

        public string Id { get; } = id;

        public Machine Machine => machine.Value;
    }
}
