namespace AsmDsl;

/// <summary>Bounds on what source may ask for, set well above real use, so that bad input ends in a diagnostic.</summary>
internal static class Limits
{
    /// <summary>Brackets, operators and chained definitions in one expression. It bounds recursion on the host's stack.</summary>
    public const int ExpressionDepth = 256;

    /// <summary>Macros and includes open at once.</summary>
    public const int ExpansionDepth = 200;

    /// <summary>Characters that macros, repeats and includes may add to one file.</summary>
    public const int ExpandedCharacters = 32 << 20;

    /// <summary>Macro calls, repeats and includes in one file.</summary>
    public const int Expansions = 1_000_000;

    /// <summary>Bytes of code and initialised data in one file.</summary>
    public const int ImageBytes = 64 << 20;

    /// <summary>Bytes in one source or object file on disk.</summary>
    public const int FileBytes = 128 << 20;

    /// <summary>Characters in the path of an include that is searched for in any letter case.</summary>
    public const int PathLength = 1024;

    /// <summary>Cells of code and data in a program that is disassembled as a whole.</summary>
    public const int DisassembledCells = 1 << 20;

    /// <summary>Digits in one number.</summary>
    public const int NumberDigits = 10_000;

    /// <summary>Statements in one file, with those that macros and repeats add.</summary>
    public const int Statements = 4_000_000;

    /// <summary>Statements that macros, repeats and includes may add to one file.</summary>
    public const int ExpandedStatements = 1_000_000;

    /// <summary>Instructions and values in one file that wait for a label or a later symbol.</summary>
    public const int Fixups = 1_000_000;

    /// <summary>Sections and origins in one module.</summary>
    public const int Sections = 10_000;

    /// <summary>Statements in a program that gets warnings and hints. A larger one gets only its errors.</summary>
    public const int AnalyzedStatements = 200_000;

    /// <summary>Characters in a diagnostic's message, beyond which its middle is left out.</summary>
    public const int MessageLength = 1000;

    /// <summary>Errors about a word that has had one already. They are mostly shown as one, so many more of them are kept.</summary>
    public const int RepeatedErrors = 10_000;

    /// <summary>Diagnostics kept for one program.</summary>
    public const int Diagnostics = 1000;
}
