namespace AsmDsl.Describing.Styles;

/// <summary>What a directive can do. A description names each in lower case.</summary>
internal enum ActionKind
{
    Origin,
    Segment,
    Section,
    Data,
    Float,
    String,
    Reserve,
    Align,
    Literals,
    Equate,
    Label,
    Export,
    Import,
    Entry,
    End,
    Include,
    Radix,
    Ignore,
    None,
}
