using System.Collections.Concurrent;
using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Machines;

/// <summary>Every machine, by id. A machine's tables are built when it is first asked for.</summary>
internal static class MachineCatalogue
{
    // The first id of a family is the one that its builder uses by default. The extensions are those of its source, besides .asm.
    private static readonly Entry[] Entries =
    [
        new("sparc", chosen => new Sparc.LinuxSparc(chosen), ".s"),
        new("sparc-isem", chosen => new Sparc.IsemSparc(chosen), ".s"),
        new("sparc-sunos", chosen => new Sparc.SunOsSparc(chosen), ".m", ".s"),
        new("sparc-bare", chosen => new Sparc.BareSparc(chosen), ".s"),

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

        new("mips", chosen => new Mips.MipsMachine(isMars: false, hasDelaySlots: false, chosen), ".s"),
        new("mips-delayed", chosen => new Mips.MipsMachine(isMars: false, hasDelaySlots: true, chosen), ".s"),
        new("mips-mars", chosen => new Mips.MipsMachine(isMars: true, hasDelaySlots: false, chosen), ".s"),
        new("mips-mars-delayed", chosen => new Mips.MipsMachine(isMars: true, hasDelaySlots: true, chosen), ".s"),

        new("m68000", () => new M68000.M68000Machine(isEasy68K: false), ".x68"),
        new("m68000-easy68k", () => new M68000.M68000Machine(isEasy68K: true)),

        new("arm", () => new Arm.LinuxArm(), ".s"),
        new("arm-armsim", () => new Arm.ArmSimArm(), ".s"),
        new("arm-keil", () => new Arm.KeilArm(), ".s"),

        new("powerpc", () => new PowerPc.PowerPcMachine(), ".s"),

        Shipped("pdp11", ".mac", ".s"),
        Shipped("paul-calculator"),
        Shipped("paul-stack"),
        Shipped("paul-accumulator"),
        Shipped("paul-load-store"),
    ];

    public static IEnumerable<string> Ids => Entries.Select(entry => entry.Id);

    public static IEnumerable<Machine> All => Entries.Select(entry => entry.Machine);

    /// <summary>The extensions of every machine's source. No machine's tables are built.</summary>
    public static IEnumerable<string> Extensions => Entries.SelectMany(entry => entry.Extensions).Append(".asm").Distinct();

    /// <summary>The machine with an id, which settings may follow, as in <c>hram0+gap=3</c>.</summary>
    public static Machine? Find(string id) => Find(id, out _);

    /// <summary>The machine that a <c>.machine</c> file describes, or null if the file has mistakes, which are then reported.</summary>
    public static DescribedMachine? Describe(SourceText source, DiagnosticBag diagnostics) => DescriptionReader.Read(source, diagnostics);

    /// <summary>The extensions of a machine's source files.</summary>
    public static string[] ExtensionsOf(Machine machine) =>
        [.. Array.Find(Entries, entry => entry.Id == machine.Id)?.Extensions ?? [], ".asm"];

    /// <summary>The one machine whose source has an extension, if there is just one. No other machine's tables are built.</summary>
    public static Machine? OwnerOf(string extension) =>
        Array.FindAll(Entries, entry => entry.Uses(extension)) is [var owner] ? owner.Machine : null;

    /// <summary>What to tell somebody who has asked for a machine that there is not.</summary>
    public static string DescribeUnknown(string id)
    {
        Find(id, out var mistake);
        var name = id.Split(SettingValues.Separator)[0];
        var hint = Spelling.Suggest(name, Ids).TrimEnd('?');
        return mistake ?? $"there is no machine '{name}'{hint}; the machines are {string.Join(", ", Ids)}";
    }

    private static Entry Shipped(string id, params string[] extensions) => new(id, () => ShippedDescriptions.Read(id), extensions);

    private static Machine? Find(string id, out string? mistake)
    {
        mistake = null;
        var parts = id.Split(SettingValues.Separator);
        var entry = Array.Find(Entries, candidate => candidate.Id.Equals(parts[0], StringComparison.OrdinalIgnoreCase));
        if (entry is null || parts.Length == 1)
        {
            return entry?.Machine;
        }

        return SettingValues.Parse(entry.Machine, parts.Skip(1), out mistake) is { } chosen ? entry.With(chosen) : null;
    }

    private sealed class Entry(string id, Func<SettingValues, Machine> create, params string[] extensions)
    {
        private readonly Lazy<Machine> machine = new(() => create(SettingValues.Defaults));
        private ConcurrentDictionary<string, Machine>? variants;

        public Entry(string id, Func<Machine> create, params string[] extensions)
            : this(id, _ => create(), extensions)
        {
        }

        public string Id { get; } = id;

        public string[] Extensions { get; } = extensions;

        /// <summary>The machine with every setting at its default.</summary>
        public Machine Machine => machine.Value;

        public bool Uses(string extension) => Array.Exists(Extensions, own => own.Equals(extension, StringComparison.OrdinalIgnoreCase));

        public Machine With(SettingValues chosen) => chosen.ToString() is { Length: > 0 } key
            ? LazyInitializer.EnsureInitialized(ref variants)!.GetOrAdd(key, _ => Create(chosen))
            : Machine;

        private Machine Create(SettingValues chosen)
        {
            var variant = create(chosen);
            variant.Chosen = chosen;
            return variant;
        }
    }
}
