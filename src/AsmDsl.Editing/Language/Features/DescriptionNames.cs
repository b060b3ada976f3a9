using AsmDsl.Describing;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Finds what a <c>.machine</c> file declares: for its own outline, and for the programs that use it.</summary>
internal static class DescriptionNames
{
    // The protocol's kinds of symbol.
    private const int Module = 2, Method = 6, Field = 8, Enum = 10, Function = 12, Variable = 13, Array = 18;

    public static List<Outline.Entry> OutlineOf(DescribedMachine machine) =>
    [
        .. machine.Declarations.OrderBy(declaration => declaration.Span.Start).Select(EntryOf),
    ];

    /// <summary>Where the name at a place in a description is declared.</summary>
    public static List<SourceSpan> DeclarationsAt(DescribedMachine machine, Position position)
    {
        var text = machine.Source.Text;
        var start = position.OffsetIn(machine.Source);
        while (start > 0 && Describing.Reading.Lexer.IsNamePart(text[start - 1]))
        {
            start--;
        }

        var word = string.Concat(text.Skip(start).TakeWhile(Describing.Reading.Lexer.IsNamePart));
        var named = machine.Declarations.Where(declaration => declaration.Name == word).ToList();

        // A mnemonic may also be the name of a helper or an operand, which is then the likelier meaning.
        var others = named.FindAll(declaration => declaration.Kind != DeclarationKind.Instruction);
        return (others.Count > 0 ? others : named).ConvertAll(declaration => declaration.Span);
    }

    /// <summary>Where a user's description declares the mnemonic or register at a place in a program.</summary>
    public static List<SourceSpan> DeclarationsOf(Cursor cursor)
    {
        if (cursor.Machine is not DescribedMachine machine || UserMachines.DescriptionOf(machine) is null)
        {
            return [];
        }

        return cursor.Token switch
        {
            { Kind: TokenKind.Mnemonic } mnemonic =>
                [.. cursor.FormsOf(mnemonic).Select(machine.DeclarationOf).OfType<SourceSpan>().Distinct()],
            { Kind: TokenKind.Register } register =>
                [.. machine.Declarations.Where(declaration => Declares(declaration, register)).Select(declaration => declaration.Span)],
            _ => [],
        };
    }

    private static bool Declares(Declaration declaration, Token register) =>
        declaration.Kind == DeclarationKind.Register && declaration.Name.Equals(register.Text, StringComparison.OrdinalIgnoreCase);

    private static Outline.Entry EntryOf(Declaration declaration)
    {
        var (kind, detail) = declaration.Kind switch
        {
            DeclarationKind.Machine => (Module, "machine"),
            DeclarationKind.Memory => (Array, "memory"),
            DeclarationKind.Register => (Variable, "register"),
            DeclarationKind.Operand => (Field, "operand"),
            DeclarationKind.Modes => (Enum, "addressing modes"),
            DeclarationKind.Definition => (Function, "definition"),
            _ => (Method, "instruction"),
        };
        var range = TextRange.Of(declaration.Span);
        return new Outline.Entry(declaration.Name, detail, kind, range, range, []);
    }
}
