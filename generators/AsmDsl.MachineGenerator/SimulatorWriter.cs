using AsmDsl.Semantics;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes a family's simulator class, and the typed view of its registers.</summary>
internal static class SimulatorWriter
{
    public static string Write(Family family)
    {
        var (simulator, view) = (family.Name + "Simulator", family.Name + "Registers");
        var code = new Code(family, "System.Numerics");
        code.Summary($"One fresh {family.IdList} machine with a program loaded.").Open($"public partial class {simulator} : Simulator");
        code.Summary("Loads a program.").Line("/// <exception cref=\"System.ArgumentException\">The program is for another family of machines.</exception>");
        code.Line($"public {simulator}(ProgramImage image, RunOptions? options = null) : base(image, options, {Names.Quote(family.Machines[0].Family)}) {{ }}");
        code.Summary("The registers, to read and to write.").Line($"public {view} Registers => field ??= new {view}(this);").Close();

        code.Summary($"The registers of a <see cref=\"{simulator}\"/>, as its next instruction will see them.").Open($"public sealed partial class {view}");
        code.Line("private readonly Simulator simulator;").Line($"internal {view}(Simulator simulator) => this.simulator = simulator;");

        var spellings = family.Machines.SelectMany(machine => SpellingsOn(family, machine).Select(entry => (machine.Id, entry.Name, entry.Register)));
        HashSet<string> taken = [.. Names.OfObject, view];
        foreach (var same in spellings.GroupBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase))
        {
            var (name, register) = (same.Key, same.OrderByDescending(entry => entry.Register.Width).First().Register);
            var (type, ids) = (TypeOf(register), same.Select(entry => entry.Id).Distinct().ToArray());
            code.Summary(
                $"<c>{Code.Xml(name)}</c>{(name == register.Name ? string.Empty : $", which is <c>{Code.Xml(register.Name)}</c>")}"
                + $"{(ids.Length < family.Machines.Length ? $", only on {string.Join(", ", ids)}" : string.Empty)}.");
            code.Line(
                $"public {type} {Names.Unique(Names.Pascal(name, "R"), taken.Add, register.Role == RegisterRole.Flag ? "Flag" : "Register")} "
                + $"{{ get => simulator.GetRegister<{type}>({Names.Quote(name)}); set => simulator.SetRegister({Names.Quote(name)}, value); }}");
        }

        return code.Close().ToString();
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
