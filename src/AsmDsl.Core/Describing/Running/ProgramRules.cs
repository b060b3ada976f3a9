using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;

namespace AsmDsl.Describing.Running;

/// <summary>What a <c>program</c> section says: where programs are loaded, where they start and how they may end.</summary>
internal sealed class ProgramRules
{
    private const int MostEntries = 16;

    public long LoadAddress { get; private set; }

    /// <summary>The labels at which a program starts, best first.</summary>
    public List<string> EntryLabels { get; } = [];

    /// <summary>The address of a pointer to the start, if the program stores one there.</summary>
    public ulong? EntryVector { get; private set; }

    /// <summary>The address at which a program starts, if it has an instruction there.</summary>
    public long? EntryAddress { get; private set; }

    public bool StartsAtFirstInstruction { get; private set; }

    public Ending Ending { get; private set; }

    public bool TrustsRegisters { get; private set; }

    public bool TrustsMemory { get; private set; }

    public static ProgramRules Read(Description description, Line? section)
    {
        var rules = new ProgramRules();
        var given = new HashSet<string>();
        foreach (var line in section?.Children ?? [])
        {
            description.Mistakes.Try(() =>
            {
                var tokens = line.Tokens();
                var keyword = tokens.OneOf("load", "entry", "ends", "zeroed");
                if (!given.Add(keyword))
                {
                    throw new DescriptionException(Rules.DeclaredTwice, line.Span, $"'{keyword}' is given twice; keep one");
                }

                rules.ReadSetting(keyword, tokens, description);
                tokens.End();
                line.RequireNoChildren();
            });
        }

        return rules;
    }

    private static Ending ReadEnding(TokenReader tokens)
    {
        if (tokens.OneOf("after", "never") == "never")
        {
            return Ending.Never;
        }

        tokens.Expect("last");
        return tokens.OneOf("instruction", "cell") == "cell" ? Ending.AfterLastCell : Ending.AfterLastInstruction;
    }

    private void ReadSetting(string keyword, TokenReader tokens, Description description)
    {
        var lastAddress = (long)(description.Code.Size - 1);
        switch (keyword)
        {
            case "load":
                LoadAddress = Surroundings.Constant(description, tokens, "the address to load at", lastAddress);
                break;
            case "ends":
                Ending = ReadEnding(tokens);
                break;
            case "entry":
                ReadList(tokens, () => ReadEntry(tokens, description, lastAddress));
                break;
            default:
                ReadList(tokens, () => ReadTrust(tokens));
                break;
        }
    }

    private static void ReadList(TokenReader tokens, Action readItem)
    {
        var count = 0;
        do
        {
            if (++count > MostEntries)
            {
                throw DescriptionException.Limit(tokens.Current.Span, $"this may list {MostEntries} things");
            }

            readItem();
        }
        while (tokens.Try(","));
    }

    private void ReadTrust(TokenReader tokens)
    {
        var isMemory = tokens.OneOf("registers", "memory") == "memory";
        TrustsMemory |= isMemory;
        TrustsRegisters |= !isMemory;
    }

    // The choices are always tried in one order, so they must be written in it.
    private void ReadEntry(TokenReader tokens, Description description, long lastAddress)
    {
        var span = tokens.Current.Span;
        var isLate = StartsAtFirstInstruction;
        if (tokens.Current.Kind == TokenKind.Text)
        {
            isLate |= EntryVector is not null || EntryAddress is not null;
            EntryLabels.Add(tokens.Take().Text);
        }
        else if (tokens.Try("vector"))
        {
            isLate |= EntryVector is not null || EntryAddress is not null;
            EntryVector = (ulong)Surroundings.Constant(description, tokens, "the address of the vector", lastAddress);
        }
        else if (tokens.Try("first"))
        {
            tokens.Expect("instruction");
            StartsAtFirstInstruction = true;
        }
        else
        {
            isLate |= EntryAddress is not null;
            EntryAddress = Surroundings.Constant(description, tokens, "the address to start at", lastAddress);
        }

        if (isLate)
        {
            throw DescriptionException.Impossible(span, "list labels first, then one vector, one address and 'first instruction'");
        }
    }
}
