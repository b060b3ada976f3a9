using System.Runtime.CompilerServices;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>Finds a machine's registers by any of their spellings, in any letter case, with or without the dialect's prefix.</summary>
internal static class RegisterNames
{
    private static readonly ConditionalWeakTable<Machine, Dictionary<string, Register>> Tables = new();
    private static readonly ConditionalWeakTable<Machine, Dictionary<string, Register>> Written = new();

    public static Register? Find(Machine machine, string name) => TableOf(machine).TryGetValue(name, out var register) ? register : null;

    /// <summary>The register that source means by a word: with its prefix, and never a flag.</summary>
    public static Register? FindWritten(Machine machine, string word) =>
        Written.GetValue(machine, IndexWritten).TryGetValue(word, out var register) ? register : null;

    /// <summary>The classes of register that the machine's operands take.</summary>
    public static IEnumerable<RegisterClass> OperandClassesOf(Machine machine) => OperandClassesOf(machine.Instructions);

    public static IEnumerable<RegisterClass> OperandClassesOf(InstructionSet set) => set.Forms.SelectMany(ClassesOf).Distinct();

    /// <exception cref="ArgumentException">There is no such register.</exception>
    public static Register Require(Machine machine, string name)
    {
        if (Find(machine, name) is { } register)
        {
            return register;
        }

        var hint = Spelling.Suggest(name, TableOf(machine).Keys);
        throw new ArgumentException($"{machine.Id} has no register '{name}'{hint}", nameof(name));
    }

    private static Dictionary<string, Register> TableOf(Machine machine) => Tables.GetValue(machine, Index);

    private static Dictionary<string, Register> Index(Machine machine)
    {
        var spellings = SpellingsOf(machine).ToList();
        var prefixes = machine.Dialect.RegisterPrefixes.ToCharArray();
        var withoutPrefixes = spellings.Select(spelling => (spelling.Name.TrimStart(prefixes), spelling.Register));

        // The first use of a name wins, so a real spelling is never hidden by one that has lost its prefix.
        var table = new Dictionary<string, Register>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, register) in spellings.Concat(withoutPrefixes))
        {
            if (!table.ContainsKey(name))
            {
                table[name] = register;
            }
        }

        return table;
    }

    private static Dictionary<string, Register> IndexWritten(Machine machine) => SpellingsOf(machine)
        .Concat(UnlistedSpellingsOf(machine))
        .Where(spelling => spelling.Register.Role != RegisterRole.Flag)
        .GroupBy(spelling => spelling.Name, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(group => group.Key, group => group.First().Register, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<(string Name, Register Register)> SpellingsOf(Machine machine)
    {
        foreach (var register in machine.Registers.All.Where(register => register.Role != RegisterRole.Hidden))
        {
            yield return (register.Name, register);
        }

        foreach (var registers in OperandClassesOf(machine))
        {
            foreach (var (name, number) in registers.Names)
            {
                if (registers[number] is { } register)
                {
                    yield return (name, register);
                }
            }
        }
    }

    private static IEnumerable<(string Name, Register Register)> UnlistedSpellingsOf(Machine machine) =>
        from registers in OperandClassesOf(machine)
        from spelling in registers.Unlisted
        let register = registers[spelling.Number]
        where register is not null
        select (spelling.Name, register);

    private static IEnumerable<RegisterClass> ClassesOf(Template template) => template.Operands.SelectMany(operand => operand switch
    {
        RegisterOperand register and not SuffixOperand => [register.Class],
        ModeOperand modes => modes.Table.Modes.SelectMany(ClassesOf),
        _ => [],
    });
}
