using AsmDsl.Text;

namespace AsmDsl.Machines;

/// <summary>Every machine, by id. A machine's tables are built when it is first asked for.</summary>
internal static class MachineCatalogue
{
    // The first id of a family is the one that its builder uses by default. The extensions are those of its source, besides .asm.
    private static readonly Entry[] Entries =
    [
        new("sparc", () => new Sparc.LinuxSparc(), ".s"),
        new("sparc-isem", () => new Sparc.IsemSparc(), ".s"),
        new("sparc-sunos", () => new Sparc.SunOsSparc(), ".m", ".s"),
        new("sparc-bare", () => new Sparc.BareSparc(), ".s"),

        new("wi11", () => new Wi11.Wi11Machine()),

        new("anna", () => new Anna.AnnaMachine(isPlus: false), ".ac"),
        new("anna-plus", () => new Anna.AnnaMachine(isPlus: true)),

        new("ibcm", () => new Ibcm.IbcmMachine(), Ibcm.IbcmSource.HexExtension),

        new("sicxe", () => new Sic.SicMachine(Sic.SicModel.Xe)),
        new("sic", () => new Sic.SicMachine(Sic.SicModel.Standard)),
        new("sicxe-sictools", () => new Sic.SicMachine(Sic.SicModel.SicTools)),
        new("fickell", () => new Fickell.FickellMachine()),
        new("hram0", () => new Hram0.Hram0Machine()),

        new("ram", () => new Ram.RamMachine(), ".ram"),

        new("mips", () => new Mips.MipsMachine(hasDelaySlots: false), ".s"),
        new("mips-delayed", () => new Mips.MipsMachine(hasDelaySlots: true), ".s"),
        new("m68000", () => new M68000.M68000Machine(), ".x68"),
    ];

    public static IEnumerable<string> Ids => Entries.Select(entry => entry.Id);

    public static IEnumerable<Machine> All => Entries.Select(entry => entry.Machine);

    public static Machine? Find(string id) => Array.Find(Entries, entry => entry.Id.Equals(id, StringComparison.OrdinalIgnoreCase))?.Machine;

    /// <summary>The extensions of a machine's source files.</summary>
    public static string[] ExtensionsOf(Machine machine) => [.. Array.Find(Entries, entry => entry.Id == machine.Id).Extensions, ".asm"];

    /// <summary>The one machine whose source has an extension, if there is just one. No other machine's tables are built.</summary>
    public static Machine? OwnerOf(string extension) =>
        Array.FindAll(Entries, entry => Array.Exists(entry.Extensions, own => own.Equals(extension, StringComparison.OrdinalIgnoreCase))) is [var owner] ? owner.Machine : null;

    /// <summary>What to tell somebody who has asked for a machine that there is not.</summary>
    public static string DescribeUnknown(string id) =>
        $"there is no machine '{id}'{Spelling.Suggest(id, Ids).TrimEnd('?')}; the machines are {string.Join(", ", Ids)}";

    private sealed class Entry(string id, Func<Machine> create, params string[] extensions)
    {
        private readonly Lazy<Machine> machine = new(create);

        public string Id { get; } = id;

        public string[] Extensions { get; } = extensions;

        public Machine Machine => machine.Value;
    }
}
