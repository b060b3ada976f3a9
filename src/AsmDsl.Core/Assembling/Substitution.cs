namespace AsmDsl.Assembling;

/// <summary>
/// Gives the instruction to encode in the place of a bound statement, or null to keep that. The two must be of one length, so the
/// choice can wait until every value is known.
/// </summary>
internal delegate Statement? Substitution(Statement statement, Evaluator evaluator);
