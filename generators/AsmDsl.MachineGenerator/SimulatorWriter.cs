using AsmDsl.Semantics;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes a family's simulator class, and the typed view of its registers.</summary>
internal static class SimulatorWriter
{
    public static string Write(Family family)
    {
        var code = new CodeFile(family, "System.Numerics");
        WriteSimulator(code, family);
        WriteRegisters(code, family);
        return code.ToString();
    }

    private static void WriteSimulator(CodeFile code, Family family)
    {
        var simulator = family.Name + "Simulator";
        var view = family.Name + "Registers";
        var familyName = Names.Quote(family.Machines[0].Family);
        code.Summary($"One fresh {family.IdList} machine with a program loaded.");
        code.Open(string.Empty, $"class {simulator} : Simulator");
        code.Summary("Loads a program.");
        code.Line("/// <exception cref=\"global::System.ArgumentException\">The program is for another family of machines.</exception>");
        code.Line($"public {simulator}(ProgramImage image, RunOptions? options = null) : base(image, options, {familyName}) {{ }}");
        code.Summary("The registers, to read and to write.");
        code.Line($"public {view} Registers => field ??= new {view}(this);");
        code.Close();
    }

    private static void WriteRegisters(CodeFile code, Family family)
    {
        var view = family.Name + "Registers";
        code.Summary($"The registers of a <see cref=\"{family.Name}Simulator\"/>, as its next instruction will see them.");
        code.Open("sealed", $"class {view}");
        code.Line("private readonly Simulator simulator;");
        code.Line($"internal {view}(Simulator simulator) => this.simulator = simulator;");

        var spellings =
            family.Machines.SelectMany(machine => SpellingsOn(family, machine).Select(each => (machine.Id, each.Name, each.Register)));
        HashSet<string> taken = [.. Names.OfObject, view];
        foreach (var same in spellings.GroupBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase))
        {
            var name = same.Key;
            var widest = same.OrderByDescending(entry => entry.Register.Width).First().Register;
            var ids = same.Select(entry => entry.Id).Distinct().ToArray();
            var alias = name == widest.Name ? string.Empty : $", which is <c>{CodeFile.Xml(widest.Name)}</c>";
            var limit = ids.Length < family.Machines.Length ? $", only on {string.Join(", ", ids)}" : string.Empty;
            code.Summary($"<c>{CodeFile.Xml(name)}</c>{alias}{limit}.");

            var type = TypeOf(widest);
            var property = Names.Unique(Names.Pascal(name, "R"), taken.Add, widest.Role == RegisterRole.Flag ? "Flag" : "Register");
            var key = Names.Quote(name);
            var accessors = $"get => simulator.GetRegister<{type}>({key}); set => simulator.SetRegister({key}, value);";
            code.Line($"public {type} {property} {{ {accessors} }}");
        }

        code.Close();
    }

    private static IEnumerable<(string Name, Register Register)> SpellingsOn(Family family, Machine machine) =>
        machine.Registers.All.Select(register => register.Name)
            .Concat(family.RegisterTypes.SelectMany(type => type.Sources).SelectMany(source => source.Names.Select(entry => entry.Name)))
            .Distinct()
            .Select(name => (name, Register: Isa.RegisterNames.Find(machine, name)))
            .Where(entry => entry.Register is not null)!;

    private static string TypeOf(Register register) => (register.Role, register.Width) switch
    {
        (RegisterRole.Float, 32) => "float",
        (RegisterRole.Float, _) => "double",
        (_, Bits.Unbounded) => "BigInteger",
        (_, 1) => "bool",
        (_, <= 8) => "byte",
        (_, <= 16) => "ushort",
        (_, <= 32) => "uint",
        _ => "ulong",
    };
}
