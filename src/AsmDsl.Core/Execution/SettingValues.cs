using System.Globalization;
using AsmDsl.Text;

namespace AsmDsl.Execution;

/// <summary>The settings that follow a machine's id, as in <c>hram0+gap=3</c>. A name with no value means 1.</summary>
internal sealed class SettingValues
{
    public const char Separator = '+';

    // Only those that differ from their defaults, so that equal choices have equal text.
    // Null until there is one: the runtime has to compile this class, which takes about 5% of the tool's start-up.
    private SortedDictionary<string, long>? values;

    private SettingValues()
    {
    }

    public static SettingValues Defaults { get; } = new();

    public long this[MachineSetting setting] =>
        values is not null && values.TryGetValue(setting.Name, out var value) ? value : setting.Default;

    /// <summary>Reads assignments such as <c>gap=3</c>, of which a later one wins. Gives null, and the reason, if one is wrong.</summary>
    public static SettingValues? Parse(Machine machine, IEnumerable<string> assignments, out string? mistake)
    {
        var chosen = new SettingValues();
        mistake = assignments.Select(assignment => chosen.Assign(machine, assignment)).FirstOrDefault(found => found is not null);
        return mistake is null ? chosen : null;
    }

    public bool IsOn(MachineSetting setting) => this[setting] != 0;

    /// <summary>The text that follows the id.</summary>
    public override string ToString() => values is null ? string.Empty : Format(values);

    private static string Format(SortedDictionary<string, long> chosen) =>
        string.Concat(chosen.Select(pair => Separator + (pair.Value == 1 ? pair.Key : $"{pair.Key}={Numerals.Decimal(pair.Value)}")));

    private static bool TryParse(string digits, out long value) => digits is ['0', 'x' or 'X', ..]
        ? long.TryParse(digits.Substring(2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value)
        : long.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    /// <summary>Takes one assignment, or says what is wrong with it.</summary>
    private string? Assign(Machine machine, string assignment)
    {
        var parts = assignment.Split(['='], 2);
        var setting = machine.Settings.FirstOrDefault(candidate => candidate.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase));
        if (setting is null)
        {
            var known = machine.Settings.Count == 0 ? "none" : string.Join(", ", machine.Settings.Select(each => each.Name));
            return $"{machine.Id} has no setting '{parts[0]}'; it has {known}";
        }

        if (parts.Length == 1 && setting.Maximum != 1)
        {
            return $"{setting.Name} needs a value; write it as NAME=VALUE";
        }

        var text = parts.Length == 1 ? "1" : parts[1];
        if (!TryParse(text.Replace("_", string.Empty), out var value) || value < setting.Minimum || value > setting.Maximum)
        {
            var range = $"from {Numerals.Decimal(setting.Minimum)} to {Numerals.Decimal(setting.Maximum)}";
            return $"{setting.Name} takes a number {range}, in decimal or after 0x, not '{text}'";
        }

        values ??= new SortedDictionary<string, long>(StringComparer.Ordinal);
        values.Remove(setting.Name);
        if (value != setting.Default)
        {
            values.Add(setting.Name, value);
        }

        return null;
    }
}
