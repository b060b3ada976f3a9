using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>Reads a <c>convention</c> section.</summary>
internal sealed class ConventionReader(Description description)
{
    // The stack is read first, since the link and the arguments may be on it.
    private static readonly string[] Keywords = ["stack", "link", "unlink", "arguments", "result", "preserved", "temporary"];

    private readonly HashSet<string> given = [];
    private Action<IrBuilder, ulong>? link;
    private Func<IrBuilder, Value>? unlink;

    public Register? StackPointer { get; private set; }

    public List<Register> Arguments { get; private set; } = [];

    public bool HasStackArguments { get; private set; }

    /// <summary>The distance from the stack pointer at entry to the first argument on the stack, if the description gives it.</summary>
    public int? FirstOnStack { get; private set; }

    public List<Register> Results { get; private set; } = [];

    public List<Register> Preserved { get; private set; } = [];

    public List<Register> Temporary { get; private set; } = [];

    /// <param name="endsAfterCode">Whether a routine can end by running past the last instruction, and so needs no link.</param>
    public Linkage LinkageFor(bool endsAfterCode)
    {
        var noLink = $"{description.Id} does not say how routines are called; give its description a 'convention' with a 'link'";
        var noUnlink = $"{description.Id} does not say how routines return; give the 'convention' of its description an 'unlink'";
        return new Linkage(link ?? LinkNothing, unlink ?? (e => Linkage.Refuse(e, noUnlink)));

        void LinkNothing(IrBuilder e, ulong address)
        {
            if (!endsAfterCode)
            {
                Linkage.Refuse(e, noLink);
            }
        }
    }

    public ConventionReader Read(Line? section)
    {
        foreach (var line in (section?.Children ?? []).OrderBy(line => Array.IndexOf(Keywords, line.Keyword)))
        {
            description.Mistakes.Try(() => ReadLine(line));
        }

        return this;
    }

    private void ReadLine(Line line)
    {
        var tokens = line.Tokens();
        var keyword = tokens.OneOf(Keywords);
        if (!given.Add(keyword))
        {
            throw new DescriptionException(Rules.DeclaredTwice, line.Span, $"'{keyword}' is given twice; keep one");
        }

        var addressBits = description.Code.Space.AddressBits;
        switch (keyword)
        {
            case "link" when tokens.Try(":"):
                link = Linkage.LinkBy(Binder.BindBlock(description, line, tokens, null, ("next", addressBits)), addressBits);
                return;
            case "unlink":
                tokens.Expect(":");
                unlink = Linkage.UnlinkBy(BindUnlink(line, tokens, addressBits));
                return;
            case "link":
                (link, unlink) = ReadShortLink(tokens);
                break;
            case "stack":
                StackPointer = ReadRegister(tokens);
                break;
            case "arguments":
                ReadArguments(tokens);
                break;
            case "result":
                Results = ReadRegisters(tokens, HalvesOfWord);
                break;
            case "preserved":
                Preserved = ReadRegisters(tokens, PartsOf);
                break;
            default:
                Temporary = ReadRegisters(tokens, PartsOf);
                break;
        }

        tokens.End();
        line.RequireNoChildren();
    }

    private Meaning BindUnlink(Line line, TokenReader tokens, int addressBits)
    {
        var meaning = Binder.BindBlock(description, line, tokens, addressBits);
        return new Script(meaning, hasResult: true).Jumps
            ? throw DescriptionException.Impossible(line.Span, "'unlink' ends with the address to return to, and does not jump there")
            : meaning;
    }

    private Linkage ReadShortLink(TokenReader tokens)
    {
        if (!tokens.Current.Is("stack"))
        {
            return Linkage.In(ReadRegister(tokens));
        }

        var pointer = RequireStack(tokens);
        var memory = description.Data;
        var bits = Math.Max(description.WordWidth, description.Code.Space.AddressBits);
        var cells = (bits + memory.Space.CellBits - 1) / memory.Space.CellBits;
        return Linkage.OnStack(pointer, memory, Math.Min(cells, memory.MostCells));
    }

    private void ReadArguments(TokenReader tokens)
    {
        if (!tokens.Current.Is("stack"))
        {
            Arguments = ReadRegisters(tokens, HalvesOfWord);
            if (!tokens.Try("then"))
            {
                return;
            }
        }

        RequireStack(tokens);
        HasStackArguments = true;
        FirstOnStack = tokens.Try("at") ? (int)tokens.Number("an offset", 0, ushort.MaxValue) : null;
    }

    private Register RequireStack(TokenReader tokens)
    {
        var word = tokens.Expect("stack");
        return StackPointer ?? throw (given.Contains("stack")
            ? DescriptionException.Consequence()
            : DescriptionException.Impossible(word.Span, "name the stack's pointer too, in a line such as 'stack sp'"));
    }

    private Register ReadRegister(TokenReader tokens)
    {
        var span = tokens.Current.Span;
        return ReadRegisters(tokens, name => [description.Names.Register(name)]) is [var only]
            ? only
            : throw DescriptionException.Impossible(span, "name one register");
    }

    /// <summary>A register, or if it is a pair, the registers that it joins.</summary>
    private List<Register> PartsOf(Token name) => description.Names.AnyRegister(name).Parts ?? [description.Names.Register(name)];

    /// <summary>A value takes registers until it has a word, so only a pair of that size is sure to be taken whole.</summary>
    private List<Register> HalvesOfWord(Token name)
    {
        var register = description.Names.AnyRegister(name);
        if (register.Parts is not null && register.Width != description.WordWidth)
        {
            var message = $"values are words of {Widths.Describe(description.WordWidth)}, and '{name.Text}' has {register.Width}";
            throw DescriptionException.Widths(name.Span, $"{message}; declare 'word {register.Width} bits', or name its parts");
        }

        return PartsOf(name);
    }

    private static List<Register> ReadRegisters(TokenReader tokens, Func<Token, List<Register>> find)
    {
        var first = tokens.Current.Span;
        var registers = NameList.Read(tokens, "a register").SelectMany(find).ToList();
        if (registers.Find(register => register.View is not null || register.Role == RegisterRole.Zero) is { } unfit)
        {
            throw DescriptionException.Impossible(tokens.Since(first), $"a convention needs ordinary registers, and {unfit} is not one");
        }

        return registers.Distinct().Count() == registers.Count
            ? registers
            : throw new DescriptionException(Rules.DeclaredTwice, tokens.Since(first), "this names a register twice");
    }
}
