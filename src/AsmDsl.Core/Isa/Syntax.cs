using System.Runtime.CompilerServices;

namespace AsmDsl.Isa;

/// <summary>How operands are written, as an interpolated string whose holes are operands: <c>$"[{address}], {rd}"</c>.</summary>
[InterpolatedStringHandler]
internal sealed class Syntax
{
    private readonly List<SyntaxPart> parts;
    private readonly List<Operand> operands;

    public Syntax(int literalLength, int formattedCount)
    {
        parts = new List<SyntaxPart>(formattedCount + Math.Min(literalLength, formattedCount + 1));
        operands = new List<Operand>(formattedCount);
    }

    public IReadOnlyList<SyntaxPart> Parts => parts;

    /// <summary>The operands, each once, in the order of their first holes.</summary>
    public IReadOnlyList<Operand> Operands => operands;

    /// <summary>Whether it follows the mnemonic with no blank between, as the arguments of a call do.</summary>
    public bool IsCall { get; private init; }

    public static implicit operator Syntax(string text)
    {
        var syntax = new Syntax(text.Length, 0);
        syntax.AppendLiteral(text);
        return syntax;
    }

    /// <summary>Adds fixed text. Blanks in it matter only to disassembly.</summary>
    public void AppendLiteral(string text)
    {
        if (text.Length > 0)
        {
            parts.Add(new SyntaxPart(text, null));
        }
    }

    public void AppendFormatted(string text) => AppendLiteral(text);

    public void AppendFormatted(Operand operand)
    {
        parts.Add(new SyntaxPart(string.Empty, operand));
        if (!operands.Contains(operand))
        {
            operands.Add(operand);
        }
    }

    /// <summary>The syntax as the arguments of a call: in round brackets, unless it is empty or has them already.</summary>
    public Syntax AsCall()
    {
        var written = ToString();
        var needsBrackets = written is not ("" or ['(', .., ')']);
        var call = new Syntax(2, operands.Count) { IsCall = true };
        call.parts.AddRange(needsBrackets ? [new SyntaxPart("(", null), .. parts, new SyntaxPart(")", null)] : parts);
        call.operands.AddRange(operands);
        return call;
    }

    /// <summary>The same syntax, for a mnemonic that takes a suffix.</summary>
    public Syntax After(SuffixOperand suffix)
    {
        var longer = new Syntax(0, parts.Count + 1);
        longer.AppendFormatted(suffix);
        longer.parts.AddRange(parts);
        longer.operands.AddRange(operands);
        return longer;
    }

    /// <summary>The syntax as a manual would print it.</summary>
    public override string ToString() => string.Concat(parts.Select(Describe)).Trim();

    private static string Describe(SyntaxPart part) => part.Operand switch
    {
        null => part.Text,
        FlagOperand flag => $"{{{flag.Text}}}",
        ListOperand list => $"{list.Element.Name}, ...",
        LineLabelOperand or SuffixOperand => string.Empty,
        var operand => operand.Name,
    };
}
