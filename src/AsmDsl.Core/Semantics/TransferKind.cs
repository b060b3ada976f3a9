namespace AsmDsl.Semantics;

/// <summary>Why control moves.</summary>
internal enum TransferKind
{
    Branch,
    Call,
    Return,
}
