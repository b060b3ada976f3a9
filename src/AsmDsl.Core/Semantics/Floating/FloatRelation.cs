namespace AsmDsl.Semantics;

/// <summary>How two numbers compare.</summary>
internal enum FloatRelation
{
    Equal,
    Less,
    Greater,
    Unordered,
}
