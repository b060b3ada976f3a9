using AsmDsl.Describing.Reading;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.State;

/// <summary>Reads the <c>memory</c> declarations.</summary>
internal static class MemoryReader
{
    private const long MostCells = 1L << 32;

    /// <summary>Reads them all, and says whether the machine has the memories that the later stages need.</summary>
    public static bool ReadAll(Description description)
    {
        var lines = description.LinesOf("memory");
        var roles = new Dictionary<string, (DescribedMemory Memory, Token Name)>();
        if (!description.Mistakes.TryEach(lines, line => description.Read(line, tokens => Read(description, tokens, roles))))
        {
            return false;
        }

        if (roles.Count == 0)
        {
            description.ReportMissing("a memory, as in: memory mem: 256 cells of 8 bits");
            return false;
        }

        return description.Mistakes.Try(() =>
        {
            if (roles.Count == 1)
            {
                var role = roles.Keys.First();
                var name = roles[role].Name;
                throw DescriptionException.Impossible(name.Span, $"'{name.Text}' holds only {role}, so another memory must hold the rest");
            }

            description.Code = roles["code"].Memory;
            description.Data = roles["data"].Memory;
        });
    }

    private static void Read(Description description, TokenReader tokens, Dictionary<string, (DescribedMemory Memory, Token Name)> roles)
    {
        var name = tokens.Name("the name of the memory");
        description.Names.Declare(name, DeclarationKind.Memory);
        if (description.Memories.Count == DescriptionLimits.Memories)
        {
            throw DescriptionException.Limit(name.Span, $"a machine may have {DescriptionLimits.Memories} memories");
        }

        tokens.Expect(":");
        var size = (ulong)tokens.Number("the number of cells", 2, MostCells);
        if (!tokens.Try("cells"))
        {
            throw tokens.Unexpected("'cells'", "; a cell is what one address holds, as in '256 cells of 8 bits'");
        }

        tokens.Expect("of");
        var cellBits = tokens.Width(Bits.MaxWidth);
        var options = ReadOptions(tokens);
        var addressBits = Enumerable.Range(1, 32).First(bits => size - 1 <= Bits.Mask(bits));
        var space = new MemorySpace(description.Memories.Count, name.Text, cellBits, addressBits)
        {
            LastAddress = size - 1,
            IsBigEndian = !options.Contains("little"),
            Alignment = options.Contains("aligned") ? 8 : 1,
            IsHidden = options.Contains("hidden"),
        };
        var memory = new DescribedMemory(space) { IsSelfModifying = options.Contains("self") };
        description.Memories.Add(memory);
        description.Names.Define(name.Text, memory);

        var holdsBoth = !options.Contains("code") && !options.Contains("data");
        foreach (var role in ((string[])["code", "data"]).Where(role => !space.IsHidden && (holdsBoth || options.Contains(role))))
        {
            if (roles.TryGetValue(role, out var first))
            {
                const string Advice = "mark one memory 'code' and one 'data', and any others 'hidden'";
                throw DescriptionException.Impossible(name.Span, $"'{first.Name.Text}' already holds the {role}; {Advice}");
            }

            roles[role] = (memory, name);
        }
    }

    private static HashSet<string> ReadOptions(TokenReader tokens)
    {
        var options = new HashSet<string>();
        while (tokens.Try(","))
        {
            var option = tokens.OneOf("big", "little", "aligned", "code", "data", "hidden", "self");
            options.Add(option);
            if (option is "big" or "little" or "self")
            {
                tokens.Expect(option == "self" ? "modifying" : "endian");
            }
        }

        return options;
    }
}
