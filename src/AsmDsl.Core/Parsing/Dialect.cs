using System.Globalization;
using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>How a machine's source is written. The defaults are those that most assemblers share.</summary>
internal class Dialect
{
    private readonly NameTable<TextDirective> textDirectives = new(ignoreCase: true);

    /// <summary>The markers of comments that run to the end of the line, the usual one first.</summary>
    public string[] LineComments { get; init; } = [";"];

    /// <summary>Characters that start a comment only at the start of a statement.</summary>
    public string WholeLineComments { get; init; } = string.Empty;

    public bool HasBlockComments { get; init; }

    public char? StatementSeparator { get; init; }

    /// <summary>Whether another statement may follow on the same line, after no more than a blank.</summary>
    public bool StatementsShareLines { get; init; }

    /// <summary>The character that ends a label.</summary>
    public char LabelMark { get; init; } = ':';

    /// <summary>Whether a label needs no colon. See <see cref="IsBareLabel"/>.</summary>
    public bool HasBareLabels { get; init; }

    /// <summary>Whether a label alone on its line is the name that a directive such as EQU takes, if that comes next.</summary>
    public bool LoneLabelsNameDirectives { get; init; }

    /// <summary>Whether a label may be defined again at the place that it already names.</summary>
    public bool LabelsMayRepeatInPlace { get; init; }

    /// <summary>Whether <c>1:</c> is a label, which <c>1b</c> and <c>1f</c> refer to.</summary>
    public bool HasNumericLabels { get; init; }

    /// <summary>The directive that <c>name = value</c> stands for, which takes a name and a value; null if there is none.</summary>
    public string? AssignmentDirective { get; init; }

    /// <summary>The characters that may start a register's name, though they need not be part of other names.</summary>
    public string RegisterPrefixes { get; init; } = "%$";

    public bool CommasAreOptional { get; init; }

    /// <summary>Where commas are optional: the characters that start another operand even with no blank before them.</summary>
    public string OperandStarts { get; init; } = string.Empty;

    /// <summary>Whether the operands end at a blank, and what follows is a comment.</summary>
    public bool BlanksEndOperands { get; init; }

    /// <summary>Where blanks end the operands: the characters that they may still stand before.</summary>
    public string BlanksMayPrecede { get; init; } = string.Empty;

    /// <summary>Where blanks end the operands: whether they may still stand anywhere inside round brackets.</summary>
    public bool BracketsMayHoldBlanks { get; init; }

    public bool StringsHaveEscapes { get; init; } = true;

    /// <summary>Whether a name that a file leaves undefined is looked for in the other files without being declared.</summary>
    public bool ImportsImplicitly { get; init; } = true;

    /// <summary>Whether a length or address in a directive may use a symbol that is defined further on.</summary>
    public bool AllowsForwardLengths { get; init; } = true;

    /// <summary>Whether a name may be defined again with the value that it has.</summary>
    public bool AllowsRepeatedDefinitions { get; init; }

    public StringComparer SymbolComparer { get; init; } = StringComparer.Ordinal;

    /// <summary>The character that stands for the address of the statement.</summary>
    public char? HereSymbol { get; init; }

    public OperatorSyntax[] Operators { get; init; } = OperatorSyntax.C;

    /// <summary>The operators that may stand before a value, besides C's.</summary>
    public ExprFunction[] PrefixOperators { get; init; } = [];

    /// <summary>Whether round brackets group in an expression.</summary>
    public bool HasRoundBrackets { get; init; } = true;

    /// <summary>The other brackets that group in an expression.</summary>
    public (string Open, char Close)[] OtherBrackets { get; init; } = [];

    /// <summary>Whether any expression may stand for the register that has its number.</summary>
    public bool RegistersAreNumbers { get; init; }

    /// <summary>For a mark in the syntax of operands: another that source may write in its place.</summary>
    public Dictionary<char, char>? OtherMarks { get; init; }

    /// <summary>The functions that expressions may call.</summary>
    public ExprFunction[] Functions { get; init; } = [];

    /// <summary>How disassembly writes origins, data and the end.</summary>
    public SourceStyle Style { get; init; } = new();

    public CharacterClasses Characters => field ??= new CharacterClasses(this);

    public IEnumerable<string> TextDirectiveNames => textDirectives.Names;

    public TextDirective? FindTextDirective(SourceSpan word, string text) => textDirectives.Find(text, word.Start, word.Length);

    public virtual bool IsNameStart(char c) => c <= '~' ? c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or '_' : char.IsLetter(c);

    public virtual bool IsNamePart(char c) => c is >= '0' and <= '9' || IsNameStart(c);

    public virtual bool IsMnemonicPart(char c, bool isFirst) => c == '.' || (isFirst ? IsNameStart(c) : IsNamePart(c));

    /// <summary>Whether a name belongs to the ordinary label before it, and so may be used again after the next.</summary>
    public virtual bool IsScopedLabel(string name) => false;

    /// <summary>Whether a name is no symbol, because it is spelled like a register.</summary>
    public virtual bool IsReservedName(string name) => false;

    /// <summary>Says why a name cannot be a label, or returns null if it can.</summary>
    public virtual string? CheckLabel(string name) => IsReservedName(name) ? $"'{name}' is a register, so it cannot be a label" : null;

    /// <summary>The way out for a word that is no instruction here, where there is a better one than the nearest spelling.</summary>
    public virtual string? AdviseOnUnknown(string mnemonic) => null;

    /// <summary>The same for a name that nothing defines.</summary>
    public virtual string? AdviseOnUndefined(string name) => null;

    /// <summary>Whether the first word of a line, which has no colon, is its label.</summary>
    public virtual bool IsBareLabel(bool inFirstColumn, bool isMnemonic, bool nextIsMnemonic) =>
        inFirstColumn ? !isMnemonic || nextIsMnemonic : !isMnemonic && nextIsMnemonic;

    /// <summary>Where blanks end the operands: whether they may still follow this character.</summary>
    public virtual bool AllowsBlanksAfter(char c) => c == ',';

    /// <summary>Whether the text after a complete statement is a comment, though it has no marker.</summary>
    public virtual bool IsTrailingComment(Scanner scanner, bool hasOperands) =>
        BlanksEndOperands && (!hasOperands || Scanner.IsBlank(scanner.Current));

    public virtual Expr? ReadExpression(Scanner scanner) => ExpressionReader.Read(scanner);

    /// <summary>Reads a number or character constant, or returns null, having moved nowhere, if none starts at the position.</summary>
    public virtual Expr? ReadConstant(Scanner scanner) =>
        Literals.ReadCNumber(scanner, leadingZeroIsOctal: false) ?? Literals.ReadCharacter(scanner);

    public virtual byte[]? ReadString(Scanner scanner) => Literals.ReadQuoted(scanner, '"');

    public virtual string? ReadReal(Scanner scanner) => Literals.ReadReal(scanner);

    public virtual string FormatNumber(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);

    public virtual string FormatHex(ulong value) => "0x" + Numerals.Hex(value);

    /// <summary>For a fix: applies one of the <see cref="Functions"/> to the text of an operand, in place of any that it has.</summary>
    public virtual string WriteFunction(ExprFunction function, string operand) => $"{function.Name}({operand})";

    /// <summary>Rewrites a whole file before it is read, as a macro processor does.</summary>
    public virtual SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation) => source;

    /// <summary>A file that source may include without its being there, because the machine's own tools supply it.</summary>
    public virtual SourceText? BuiltInInclude(string name) => null;

    /// <summary>Reads a statement that is not shaped as label, mnemonic and operands. Returns false to have it read as usual.</summary>
    public virtual bool ReadSpecialStatement(SourceParser parser) => false;

    /// <summary>Does the same for what is left of a statement after its labels. The last label is not yet defined.</summary>
    public virtual bool ReadAfterLabels(SourceParser parser) => false;

    /// <summary>Starts the section for statements that come before any directive has named one.</summary>
    public virtual void StartFirstSection(Layout layout) => layout.StartSection("code", SectionKind.Code, origin: null);

    /// <summary>Runs before each instruction or synthetic is bound, for dialects that align or insert.</summary>
    public virtual void BeforeInstruction(Layout layout, in Statement statement)
    {
    }

    /// <summary>Runs after each instruction or synthetic that the user wrote. What it adds counts as part of that statement.</summary>
    public virtual void AfterInstruction(Layout layout, in Statement statement)
    {
    }

    /// <summary>Runs when a module's statements are all there, before its last literal pool.</summary>
    public virtual void FinishModule(Layout layout)
    {
    }

    protected void AddTextDirective(string name, TextDirective directive) => textDirectives.Set(name, directive);
}
