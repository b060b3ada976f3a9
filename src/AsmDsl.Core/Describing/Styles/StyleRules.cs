using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Styles;

/// <summary>What a <c>source</c> section says about how programs are written. The defaults are those of <c>source like none</c>.</summary>
internal sealed class StyleRules
{
    public List<CommentMarker> Comments { get; set; } = [new(";", IsFirstOnly: false, IsInherited: true)];

    public bool HasBlockComments { get; set; }

    /// <summary>Whether whatever follows the operands and a blank is a comment.</summary>
    public bool HasTrailingComments { get; set; }

    public bool HasM4Comments { get; set; }

    public char? Separator { get; set; }

    public bool StatementsShareLines { get; set; }

    public char LabelMark { get; set; } = ':';

    public bool HasBareLabels { get; set; }

    public bool HasNumericLabels { get; set; }

    /// <summary>Whether <c>1$</c> is a label that lasts until the next ordinary one.</summary>
    public bool HasDollarLabels { get; set; }

    /// <summary>The characters that start the names of other such labels.</summary>
    public string LocalPrefixes { get; set; } = string.Empty;

    public bool IgnoresCase { get; set; }

    /// <summary>The marks that count as letters in a name.</summary>
    public string Letters { get; set; } = string.Empty;

    public int Radix { get; set; } = 10;

    public List<RadixMark> Prefixes { get; set; } = [];

    public List<RadixMark> Suffixes { get; set; } = [];

    /// <summary>Whether the closing quote of a character may be left out.</summary>
    public bool HasOpenCharacters { get; set; }

    /// <summary>Whether a double quote and two characters make a word.</summary>
    public bool HasCharacterPairs { get; set; }

    public bool StringsHaveEscapes { get; set; } = true;

    /// <summary>Whether any character may open and close a string.</summary>
    public bool StringsAreDelimited { get; set; }

    public char? Here { get; set; }

    public OperatorSyntax[] Operators { get; set; } = OperatorSyntax.C;

    public List<ExprFunction> UnaryOperators { get; set; } = [];

    /// <summary>The brackets that group. The last character of each closes it, and the rest open it.</summary>
    public List<string> Brackets { get; set; } = ["()"];

    public bool CommasAreOptional { get; set; }

    public bool WritesCalls { get; set; }

    public bool RegistersAreNumbers { get; set; }

    /// <summary>See <see cref="Dialect.OtherMarks"/>.</summary>
    public Dictionary<char, char> OtherMarks { get; set; } = [];

    public BareValues Bare { get; set; }

    public bool HasMacros { get; set; }

    /// <summary>The address of what comes before any origin, if the linker may not choose it.</summary>
    public long? Origin { get; set; }

    public List<StyleDirective> Directives { get; } = [];
}
