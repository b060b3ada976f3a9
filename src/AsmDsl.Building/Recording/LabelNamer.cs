using AsmDsl.Text;

namespace AsmDsl.Building;

/// <summary>Names the labels that come from variables, around the names that the program spells out.</summary>
internal sealed class LabelNamer(StringComparer comparer)
{
    private readonly HashSet<string> taken = new(comparer);
    private readonly Dictionary<string, int> uses = new(comparer);
    private readonly Dictionary<AsmLabel, string> given = [];

    /// <summary>Keeps a name that the program defines from being given to a variable.</summary>
    public void Reserve(AsmLabel label)
    {
        if (!label.IsUnique)
        {
            taken.Add(label.Name);
        }
    }

    public string NameOf(AsmLabel label)
    {
        if (!label.IsUnique)
        {
            return label.Name;
        }

        if (!given.TryGetValue(label, out var name))
        {
            uses.TryGetValue(label.Name, out var count);
            do
            {
                count++;
                name = count == 1 ? label.Name : $"{label.Name}_{Numerals.Decimal(count)}";
            }
            while (!taken.Add(name));

            uses[label.Name] = count;
            given[label] = name;
        }

        return name;
    }
}
