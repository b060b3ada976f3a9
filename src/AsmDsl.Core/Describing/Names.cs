using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Semantics;

namespace AsmDsl.Describing;

/// <summary>The names of a description, and what each stands for.</summary>
/// <remarks>
/// A name is declared before the rest of its line is read. If that has a mistake the name stays without a value, and using it is a
/// <see cref="DescriptionException.Consequence"/>, so that one mistake gives one diagnostic.
/// </remarks>
internal sealed class Names(Mistakes mistakes)
{
    private readonly Dictionary<string, Entry> entries = [];
    private readonly Dictionary<string, Dictionary<long, DescribedRegister>> files = [];

    public List<Declaration> Declarations { get; } = [];

    public IEnumerable<string> All => entries.Keys;

    /// <summary>Whether a line was too damaged to tell what it declares. No name can then be called unknown.</summary>
    public bool AreIncomplete { get; set; }

    public void Declare(Token name, DeclarationKind kind)
    {
        if (entries.TryGetValue(name.Text, out var first))
        {
            throw DescriptionException.Twice(name.Span, $"'{name.Text}'", first.Declaration.Span);
        }

        var declaration = new Declaration(name.Text, kind, name.Span);
        entries[name.Text] = new Entry(declaration);
        Declarations.Add(declaration);
    }

    public void Define(string name, object value) => entries[name].Value = value;

    /// <summary>Leaves a value to be made when it is first needed, since it may depend on declarations further down.</summary>
    public void DefineLater(string name, Func<object> make) => entries[name].Make = make;

    /// <summary>Makes every value that has not been needed, so that its mistakes are reported too.</summary>
    public void DefineAll()
    {
        foreach (var entry in entries.Values)
        {
            Make(entry);
        }
    }

    public DeclarationKind? KindOf(string name) => entries.TryGetValue(name, out var entry) ? entry.Declaration.Kind : null;

    public object? Find(string name)
    {
        if (!entries.TryGetValue(name, out var entry))
        {
            return null;
        }

        if (entry.IsBeingMade)
        {
            throw DescriptionException.Impossible(entry.Declaration.Span, $"'{name}' is a part of its own modes");
        }

        Make(entry);
        return entry.Value ?? throw DescriptionException.Consequence();
    }

    public T Require<T>(Token name, DeclarationKind kind, string what)
        where T : class =>
        KindOf(name.Text) == kind
            ? (T)Find(name.Text)!
            : throw Unknown(name, what, Declarations.Where(each => each.Kind == kind).Select(each => each.Name));

    public DescriptionException Unknown(Token name, string kind, IEnumerable<string> known) =>
        AreIncomplete ? DescriptionException.Consequence() : DescriptionException.Unknown(name, kind, known);

    public DescribedMemory Memory(Token name) => Require<DescribedMemory>(name, DeclarationKind.Memory, "memory");

    /// <summary>A register by any of its spellings, or the program counter.</summary>
    public DescribedRegister AnyRegister(Token name) => Require<DescribedRegister>(name, DeclarationKind.Register, "register");

    /// <summary>A register other than the program counter.</summary>
    public Register Register(Token name) =>
        AnyRegister(name).Register ?? throw DescriptionException.Impossible(name.Span, "the program counter cannot be used here");

    /// <summary>The registers that are named by a prefix and a number. Any other name hides the prefix.</summary>
    public Dictionary<long, DescribedRegister>? FindFile(string prefix) => files.TryGetValue(prefix, out var file) ? file : null;

    public void AddToFile(string prefix, long number, DescribedRegister register)
    {
        var file = FindFile(prefix) ?? (files[prefix] = []);
        if (file.Count == 0 || file.Values.First().Width == register.Width)
        {
            file[number] = register;
        }
    }

    private void Make(Entry entry)
    {
        if (entry.Make is { } make)
        {
            entry.Make = null;
            entry.IsBeingMade = true;
            mistakes.Try(() => entry.Value = make());
            entry.IsBeingMade = false;
        }
    }

    private sealed class Entry(Declaration declaration)
    {
        public Declaration Declaration { get; } = declaration;

        public object? Value { get; set; }

        public Func<object>? Make { get; set; }

        public bool IsBeingMade { get; set; }
    }
}
