using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.State;

/// <summary>Reads registers and flags, their aliases, and which of them is zero.</summary>
internal sealed class RegisterReader(Description description)
{
    private readonly List<DescribedRegister> registers = [];
    private readonly List<Action> views = [];
    private readonly Dictionary<string, Token> spellings = new(StringComparer.OrdinalIgnoreCase);

    private Names Names => description.Names;

    /// <summary>Reads them all, and returns the steps that finish those that are made of others, once meanings can be checked.</summary>
    public static List<Action> ReadAll(Description description)
    {
        var reader = new RegisterReader(description);
        foreach (var line in description.LinesOf("register", "registers", "flag", "flags"))
        {
            description.Read(line, tokens => reader.ReadRegisters(tokens, areFlags: line.Keyword is "flag" or "flags"));
        }

        description.LinesOf("alias").ForEach(line => description.Read(line, reader.ReadAliases));
        description.LinesOf("zero").ForEach(line => description.Read(line, reader.ReadZeros));

        // Only now is it known which is the program counter, and which are zero.
        foreach (var register in reader.registers.Where(register => !register.IsCounter))
        {
            register.Register = description.Registers.Add(register.Spellings[0], register.Width, register.Role);
        }

        return reader.views;
    }

    /// <summary>What meanings call a register that has a mark before its name, as in <c>%r0</c>.</summary>
    private static string? WithoutMark(string name) =>
        !Lexer.IsNamePart(name[0]) && name.Length > 1 && !char.IsDigit(name[1]) ? name.Remove(0, 1) : null;

    private static bool IsCounterName(string name) =>
        (WithoutMark(name) ?? name.TrimStart('$')).Equals("pc", StringComparison.OrdinalIgnoreCase);

    private void ReadRegisters(TokenReader tokens, bool areFlags)
    {
        var names = Declare(tokens, out var isHidden);
        if (!areFlags && names is [var only] && tokens.Try("="))
        {
            var parts = ExpressionParser.Read(tokens);
            Describe(names, tokens);
            tokens.End();
            views.Add(() => AddView(only, parts));
            return;
        }

        var width = 1;
        if (!areFlags)
        {
            tokens.Expect(":");
            width = tokens.Width(Bits.MaxWidth);
        }

        var role = width == 1 ? RegisterRole.Flag : RegisterRole.General;
        if (isHidden || (tokens.Try(",") && tokens.OneOf("hidden") == "hidden"))
        {
            role = RegisterRole.Hidden;
        }

        Describe(names, tokens);
        foreach (var name in names)
        {
            var register = new DescribedRegister(name.Text, width) { Role = role };
            registers.Add(register);
            Define(name, register);
            if (NameList.Split(WithoutMark(name.Text) ?? name.Text) is var (prefix, number))
            {
                Names.AddToFile(prefix, number, register);
            }
        }
    }

    private void Describe(List<Token> names, TokenReader tokens)
    {
        if (tokens.TryText() is { } summary)
        {
            names.ForEach(name => description.Manual.Registers[name.Text] = summary);
        }
    }

    private List<Token> Declare(TokenReader tokens, out bool isHidden)
    {
        // If this fails part of the way, some of the names will be missing.
        var wereIncomplete = Names.AreIncomplete;
        Names.AreIncomplete = true;
        var names = NameList.Read(tokens, "the name of a register");

        // Flags have no width, so the option follows their names.
        isHidden = names.RemoveAll(name => name.Is("hidden")) > 0;
        foreach (var name in names)
        {
            if (spellings.Count == DescriptionLimits.Registers)
            {
                throw DescriptionException.Limit(name.Span, $"a machine may have {DescriptionLimits.Registers} names for registers");
            }

            if (spellings.TryGetValue(name.Text, out var first) && first.Text != name.Text)
            {
                throw DescriptionException.Twice(name.Span, $"letter case does not tell registers apart, and '{first.Text}'", first.Span);
            }

            Names.Declare(name, DeclarationKind.Register);
            spellings[name.Text] = name;
        }

        Names.AreIncomplete = wereIncomplete;
        return names;
    }

    private void Define(Token name, DescribedRegister register)
    {
        Names.Define(name.Text, register);
        if (WithoutMark(name.Text) is { } plain && Names.KindOf(plain) is null)
        {
            Names.Declare(name with { Text = plain }, DeclarationKind.Register);
            Names.Define(plain, register);
        }

        if (IsCounterName(name.Text) && !register.IsCounter)
        {
            if (description.Counter.Width != Typed.NumberWidth)
            {
                throw DescriptionException.Impossible(name.Span, $"'{description.Counter.Spellings[0]}' is already the program counter");
            }

            register.IsCounter = true;
            description.Counter = register;
        }
    }

    private void ReadAliases(TokenReader tokens)
    {
        var first = tokens.Current.Span;
        var aliases = Declare(tokens, out _);
        tokens.Expect("=");
        var targets = NameList.Read(tokens, "a register");
        if (targets.Count != aliases.Count)
        {
            throw DescriptionException.Impossible(tokens.Since(first), $"there are {aliases.Count} names for {targets.Count} registers");
        }

        for (var i = 0; i < aliases.Count; i++)
        {
            var register = Plain(targets[i]);
            register.Spellings.Add(aliases[i].Text);
            Define(aliases[i], register);
        }
    }

    private void ReadZeros(TokenReader tokens) =>
        NameList.Read(tokens, "a register").ForEach(name => Plain(name).Role = RegisterRole.Zero);

    /// <summary>A register that has bits of its own, and that has been declared by now.</summary>
    private DescribedRegister Plain(Token name)
    {
        var before = description.Mistakes.Count;
        try
        {
            return Names.AnyRegister(name);
        }
        catch (DescriptionException mistake) when (mistake.Rule is null && before == 0)
        {
            throw DescriptionException.Impossible(name.Span, $"'{name.Text}' is an alias or is made of others; name a plain register");
        }
    }

    private void AddView(Token name, Node parts)
    {
        RequireOnlyRegisters(parts);
        var binder = new Binder(description, []);
        var view = Widths.AsBits(binder.Bind(parts), parts);
        if (!view.IsWritable || IsCounterName(name.Text))
        {
            throw DescriptionException.Impossible(parts.Span, "a register can be made of registers and constants, with cat and slices");
        }

        var register = description.Registers.AddView(
            name.Text,
            view.Width,
            e => view.Lift(new Frame(e, default)),
            (e, value) => view.Locate!(new Frame(e, default)).Write(e, value));
        var joinsWholes = parts is { Kind: NodeKind.Call, Token.Text: "cat" } && parts.Parts.All(part => part.Kind == NodeKind.Name);
        var wholes = joinsWholes ? parts.Parts.Select(part => Names.Register(part.Token)).ToList() : null;
        Define(name, new DescribedRegister(name.Text, view.Width) { Register = register, Operations = binder.Operations, Parts = wholes });
    }

    private void RequireOnlyRegisters(Node node)
    {
        var isAllowed = node.Kind switch
        {
            NodeKind.Name => Plain(node.Token) is { IsCounter: false, Operations: 0 },
            NodeKind.Call => node.Token.Text is "cat" or "bits",
            _ => node.Kind is NodeKind.Number or NodeKind.Slice or NodeKind.Index,
        };
        if (!isAllowed)
        {
            throw DescriptionException.Impossible(node.Span, "a register is made of plain registers and constants, with cat and slices");
        }

        Array.ForEach(node.Parts, RequireOnlyRegisters);
    }
}
