using System.Runtime.CompilerServices;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>Finds a machine's registers by any of their spellings, in any letter case, with or without their <c>%</c> or <c>$</c>.</summary>
internal static class RegisterNames
{
    private static readonly ConditionalWeakTable<Machine, Dictionary<string, Register>> Tables = new();

    public static Register? Find(Machine machine, string name) => Tables.GetValue(machine, Index).TryGetValue(name, out var register) ? register : null;

    /// <exception cref="ArgumentException">There is no such register.</exception>
    public static Register Require(Machine machine, string name) => Find(machine, name)
        ?? throw new ArgumentException($"{machine.Id} has no register '{name}'{Spelling.Suggest(name, Tables.GetValue(machine, Index).Keys)}", nameof(name));

    private static Dictionary<string, Register> Index(Machine machine)
    {
        var classes = machine.Instructions.Forms.SelectMany(ClassesOf).Distinct();
        var spellings = machine.Registers.All.Where(register => register.Role != RegisterRole.Hidden).Select(register => (register.Name, Register: (Register?)register))
            .Concat(classes.SelectMany(registers => registers.Names.Select(entry => (entry.Name, Register: registers[entry.Number]))))
            .ToList();
        var table = new Dictionary<string, Register>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, register) in spellings.Concat(spellings.Select(entry => (entry.Name.TrimStart('%', '$'), entry.Register))))
        {
            if (register is not null && !table.ContainsKey(name))
            {
                table[name] = register;
            }
        }

        return table;
    }

    private static IEnumerable<RegisterClass> ClassesOf(Template template) => template.Operands.SelectMany(operand => operand switch
    {
        RegisterOperand register => [register.Class],
        ModeOperand modes => modes.Table.Modes.SelectMany(ClassesOf),
        _ => [],
    });
}
