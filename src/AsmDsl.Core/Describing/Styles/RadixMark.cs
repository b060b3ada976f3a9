namespace AsmDsl.Describing.Styles;

/// <summary>A prefix or suffix that gives a number its radix.</summary>
internal sealed record RadixMark(string Text, int Radix);
