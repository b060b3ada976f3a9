namespace AsmDsl.Building;

/// <summary>One call to a builder.</summary>
/// <param name="Kind">What it adds.</param>
/// <param name="Key">A statement's mnemonic, and then after a blank the name that its forms give their method, if they do.</param>
/// <param name="Operands">Its operands, flags last. A list is an array.</param>
/// <param name="Site">Where it was made.</param>
internal sealed record Call(CallKind Kind, string Key, object[] Operands, CallSite Site);
