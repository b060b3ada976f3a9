using AsmDsl.Text;

namespace AsmDsl.Building;

internal enum CallKind
{
    Statement,
    Label,

    /// <summary>Any number of calls that analysis cannot see.</summary>
    Gap,
}

/// <summary>One call to a builder.</summary>
/// <param name="Kind">What it adds.</param>
/// <param name="Key">A statement's mnemonic, and then after a blank the name that its forms give their method, if they do.</param>
/// <param name="Operands">Its operands, flags last.</param>
/// <param name="Site">Where it was made.</param>
internal sealed record Call(CallKind Kind, string Key, object[] Operands, CallSite Site);

/// <summary>The place of one call. In its spans, the start counts operands from 1 and the length counts a list's items from 1.</summary>
internal abstract class CallSite : SourceOrigin
{
    public SourceSpan Method => new(this, 0, 0);

    public SourceSpan Operand(int index) => new(this, index + 1, 0);

    public static SourceSpan Item(SourceSpan list, int index) => list with { Length = index + 1 };
}

/// <summary>A call at run time, of which only the line is known.</summary>
internal sealed class CallerLine(string file, int line) : CallSite
{
    public override SourceLocation Locate(int start, int length) => new(file, line, 1);
}

/// <summary>A register as C# names it.</summary>
internal interface IRegisterName
{
    /// <summary>The name of its <see cref="Isa.RegisterClass"/>.</summary>
    string Class { get; }

    string Spelling { get; }
}

/// <summary>Where an <see cref="AsmValue"/> is being used.</summary>
internal readonly record struct ValueSite(LabelNames Labels, SourceSpan Span);
