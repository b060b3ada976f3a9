namespace AsmDsl.MachineGenerator;

/// <summary>The methods of one type so far, to keep a new one from clashing with them.</summary>
internal sealed class Overloads(string[] reserved)
{
    private readonly HashSet<string> signatures = [];
    private readonly Dictionary<string, string> owners = [];

    /// <summary>Takes a name and signature if they are free. Flags lose their defaults where calls would be ambiguous with them.</summary>
    /// <param name="name">The method's name.</param>
    /// <param name="parameters">Its parameters.</param>
    /// <param name="mnemonic">What the name was made from. Two mnemonics never share a name by accident.</param>
    public bool Claim(string name, ref Parameter[] parameters, string? mnemonic)
    {
        if (reserved.Contains(name) || BelongsToAnother(name, mnemonic))
        {
            return false;
        }

        var shortest = Signature(name, parameters.Where(parameter => parameter.Default is null));
        var longest = Signature(name, parameters);
        var canDropDefaults = parameters.All(parameter => parameter.Default is null or "false");
        if (signatures.Contains(longest) || (signatures.Contains(shortest) && !canDropDefaults))
        {
            return false;
        }

        if (!signatures.Add(shortest))
        {
            parameters = Array.ConvertAll(parameters, parameter => parameter with { Default = null });
        }

        signatures.Add(longest);
        if (mnemonic is not null)
        {
            owners[name] = mnemonic;
        }

        return true;
    }

    private static string Signature(string name, IEnumerable<Parameter> parameters) =>
        $"{name}({string.Join(",", parameters.Select(parameter => parameter.Type))})";

    private bool BelongsToAnother(string name, string? mnemonic) =>
        mnemonic is not null && owners.TryGetValue(name, out var owner) && !owner.Equals(mnemonic, StringComparison.OrdinalIgnoreCase);
}
