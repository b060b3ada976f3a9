using AsmDsl.Assembling;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>Registers that an operand can choose between, with the numbers that encode them.</summary>
/// <param name="name">Follows the machine's family in the builder's type name, as <c>Register</c> or <c>FloatRegister</c>.</param>
/// <param name="expected">What a syntax error calls one.</param>
internal sealed class RegisterClass(string name, string expected)
{
    private readonly NameTable<RegisterExpr> byName = new(ignoreCase: true);
    private readonly Dictionary<int, Member> byNumber = [];
    private readonly List<(string Name, int Number)> names = [];
    private readonly List<(string Name, int Number)> unlisted = [];

    public string Name { get; } = name;

    public string Expected { get; } = expected;

    /// <summary>For the names of a <see cref="SuffixOperand"/>: the number that is meant when none is written.</summary>
    public int? Omitted { get; init; }

    /// <summary>Every spelling, the preferred one of each register first.</summary>
    public IReadOnlyList<(string Name, int Number)> Names => names;

    /// <summary>The spellings from <see cref="AddUnlisted"/>.</summary>
    public IReadOnlyList<(string Name, int Number)> Unlisted => unlisted;

    /// <summary>The register with a number; null for one that assembles but that this machine does not have.</summary>
    public Register? this[int number] => byNumber.TryGetValue(number, out var entry) ? entry.Register : null;

    /// <summary>Adds registers under their own names, numbered from <paramref name="first"/>.</summary>
    public RegisterClass Add(IEnumerable<Register> registers, int first = 0)
    {
        foreach (var register in registers)
        {
            Add(register.Name, first++, register);
        }

        return this;
    }

    /// <summary>Adds a register, or another spelling of one that is there.</summary>
    public RegisterClass Add(string spelling, int number, Register? register = null)
    {
        if (!byNumber.ContainsKey(number))
        {
            byNumber[number] = new Member(spelling, register);
        }

        names.Add((spelling, number));
        byName.Set(spelling, new RegisterExpr(this, number));
        return this;
    }

    /// <summary>Adds a spelling that only source may use. Builders and suggestions do not offer it.</summary>
    public void AddUnlisted(string spelling, int number)
    {
        unlisted.Add((spelling, number));
        byName.Set(spelling, new RegisterExpr(this, number) { IsUnlisted = true });
    }

    public bool Contains(int number) => byNumber.ContainsKey(number);

    public string NameOf(int number) => byNumber[number].Name;

    public RegisterExpr? Find(string text, int start, int length) => byName.Find(text, start, length);

    private sealed record Member(string Name, Register? Register);
}
