using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Describing.Tables;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Operands;

/// <summary>Reads the <c>operand</c> declarations.</summary>
internal sealed class OperandReader(Description description)
{
    /// <summary>Operands that list the same registers share a class, and so a type in C#.</summary>
    private readonly Dictionary<string, RegisterClass> classes = [];
    private int nesting;

    private InstructionSet Set => description.Instructions;

    public void DeclareAll()
    {
        foreach (var line in description.LinesOf("operand", "operands"))
        {
            description.Read(line, Declare);
        }
    }

    private static Cube[] CubesOf(OperandOptions options) =>
        Cube.Covering(options.Width, [.. options.Members.Select(member => options.BitsOf(member.Number)).Select(bits => (bits, bits))]);

    private void Declare(TokenReader tokens)
    {
        var names = new List<string>();
        do
        {
            var name = tokens.Name("the name of an operand");
            description.Names.Declare(name, DeclarationKind.Operand);
            names.Add(name.Text);
        }
        while (tokens.Try(","));
        tokens.Expect(":");
        var first = tokens.Current;
        if (OperandOptions.Words.Contains(first.Text) && description.Names.KindOf(first.Text) != DeclarationKind.Modes)
        {
            throw tokens.Unexpected("the width first, as in '8 bits, signed'");
        }

        if (first.Kind != TokenKind.Name)
        {
            var options = OperandOptions.Read(description, tokens);
            tokens.End();
            names.ForEach(name => description.Names.Define(name, Make(name, options)));
            return;
        }

        // Modes have operands of their own, which may be declared further down.
        var choice = ModeChoice.Read(tokens);
        names.ForEach(name => description.Names.DefineLater(name, () => MakeWithModes(name, choice)));
    }

    private DescribedOperand MakeWithModes(string name, ModeChoice choice)
    {
        nesting++;
        try
        {
            var operand = nesting <= DescriptionLimits.ModeNesting ? choice.Make(description, name) : null;
            return operand is { Nesting: <= DescriptionLimits.ModeNesting }
                ? operand
                : throw DescriptionException.Limit(choice.Table.Span, $"tables of modes may nest {DescriptionLimits.ModeNesting} deep");
        }
        finally
        {
            nesting--;
        }
    }

    private DescribedOperand Make(string name, OperandOptions options) => options.Kind switch
    {
        "register" => MakeRegister(name, options),
        "names" => MakeWord(name, options),
        "optional" => MakeOptional(name, options),
        _ => MakeValue(name, options),
    };

    private DescribedOperand MakeRegister(string name, OperandOptions options)
    {
        var members = new Dictionary<int, DescribedRegister>();
        foreach (var (token, number) in options.Members)
        {
            var register = description.Names.AnyRegister(token);
            var first = members.Values.FirstOrDefault() ?? register;
            if (register.Width != first.Width)
            {
                var message = $"'{token.Text}' has {Widths.Describe(register.Width)}, but '{first.Spellings[0]}' has {first.Width}";
                throw DescriptionException.Widths(token.Span, $"{message}; the registers of one operand must agree");
            }

            if (register.Role == RegisterRole.Hidden || members.ContainsKey((int)number) || members.ContainsValue(register))
            {
                throw DescriptionException.Impossible(token.Span, $"'{token.Text}' is hidden, or it or its number is in this list already");
            }

            members[(int)number] = register;
            description.CounterIsGeneral |= register.IsCounter;
        }

        var registers = ClassOf(members, options);
        var summary = options.Summary ?? "a register";
        var operand = options.Has("or number") || options.Digits > 0 || options.Width > 16
            ? new NumberedRegisterOperand(name, options, registers, summary)
            : new RegisterOperand(name, options.Width, registers, summary);
        var width = members.Values.First().Width;
        var place = Typed.Place(width, frame => members[frame.Instruction.IndexOf(operand)].Locate(description, frame));
        var operations = members.Values.Max(each => each.Operations);
        return new DescribedOperand(operand, place) { Accepted = CubesOf(options), Operations = operations };
    }

    private RegisterClass ClassOf(Dictionary<int, DescribedRegister> members, OperandOptions options)
    {
        var key = string.Join(" ", options.Members.Select(member => $"{members[(int)member.Number].Spellings[0]}={member.Number}"));
        if (classes.TryGetValue(key, out var known))
        {
            return known;
        }

        var listed = options.Members.ConvertAll(member => member.Name.Text);
        var shown = listed.Count > 8 ? [listed[0], "...", listed.Last()] : listed;
        var isEvery = description.Registers.All.All(register => register.Width == 1 || register.Role == RegisterRole.Hidden
            || members.Values.Any(member => member.Register == register));
        var expected = isEvery ? "a register" : $"one of {string.Join(", ", shown)}";
        var registers = new RegisterClass(classes.Count == 0 ? "Register" : $"Register{classes.Count + 1}", expected);

        // The spelling in the list is the one that disassembly shows.
        foreach (var (name, number) in options.Members)
        {
            var register = members[(int)number];
            foreach (var spelling in register.Spellings.OrderBy(spelling => spelling != name.Text))
            {
                registers.Add(spelling, (int)number, register.Register);
            }
        }

        return classes[key] = registers;
    }

    private DescribedOperand MakeWord(string name, OperandOptions options)
    {
        var seen = new Dictionary<string, Token>(StringComparer.OrdinalIgnoreCase);
        foreach (var (word, _) in options.Members)
        {
            if (seen.TryGetValue(word.Text, out var first))
            {
                throw DescriptionException.Twice(word.Span, $"'{word.Text}'", first.Span);
            }

            seen[word.Text] = word;
        }

        var operand = new WordOperand(name, options, options.Summary ?? "name");
        return new DescribedOperand(operand, NumberOf(operand, (0, operand.Maximum))) { Accepted = CubesOf(options) };
    }

    private static DescribedOperand MakeOptional(string name, OperandOptions options)
    {
        var word = options.Members[0].Name;
        if (word.Text.Trim().Length == 0)
        {
            throw DescriptionException.Impossible(word.Span, "an optional word cannot be empty");
        }

        // It brings its own blank, so that leaving it out leaves none.
        var text = char.IsLetter(word.Text[0]) ? " " + word.Text : word.Text;
        var operand = new FlagOperand(name, text, options.Summary ?? $"whether to add {word.Text}");
        return new DescribedOperand(operand, new Typed(1, frame => frame.Instruction[operand] ? Value.True : Value.False));
    }

    private DescribedOperand MakeValue(string name, OperandOptions options)
    {
        var steps = new Steps(options);
        var pool = options.Has("literal") ? new LiteralPool(description, options.Has("or hex")) : null;
        var size = options.Digits > 0 ? $"{options.Digits}-digit" : $"{options.Width}-bit";
        var summary = options.Summary ?? $"{size} {(options.Kind.Length > 0 ? "address" : "value")}";
        var space = Set.Space;
        ValueOperand operand = options.Kind switch
        {
            "relative" => new DistanceOperand(name, options, steps, Set, pool, summary) { Advice = options.Advice },
            "page" => new PageOperand(name, options, space.AddressBits, pool, summary)
            {
                Advice = options.Advice,
                IsOnOwnPage = options.Origin == "here",
            },
            _ => new NumberOperand(name, options.Width, steps, pool, summary)
            {
                Advice = options.Advice,
                IsAddress = options.Kind == "address" && (options.Memory ?? description.Code) == description.Code,
            },
        };
        var range = options.Kind switch
        {
            "relative" => (0, (long)space.AddressMask),
            "page" => (0, Math.Max((long)space.AddressMask, steps.Range.Greatest)),
            _ => steps.Decoded,
        };
        var number = NumberOf(operand, range);
        var factor = Math.Abs(options.Times);
        return new DescribedOperand(operand, steps.HasNoSign ? number.Cut(options.Width) : number)
        {
            Accepted = steps.Accepted,
            LowestBit = (factor & (factor - 1)) == 0 ? (int)Math.Round(Math.Log(factor, 2)) : 0,
            IsLiteral = pool is not null,
            IsFromField = options.Origin == "field",
        };
    }

    /// <summary>An operand as a number. Where it fits a word it is taken as one, which lets a program rewrite it at full speed.</summary>
    private Typed NumberOf(ValueOperand operand, (long Least, long Greatest) range)
    {
        var isSigned = range.Least < 0;
        var word = new Typed(Set.WordWidth, frame => frame.Instruction[operand]).Extended(isSigned);
        var fitsWord = word.Range is var (least, greatest) && range.Least >= least && range.Greatest <= greatest;
        var number = fitsWord && operand.Width < Bits.MaxWidth
            ? word
            : new Typed(Typed.NumberWidth, frame => Value.Of((ulong)frame.Instruction.NumberOf(operand), Bits.MaxWidth));
        return number with { Range = range };
    }
}
