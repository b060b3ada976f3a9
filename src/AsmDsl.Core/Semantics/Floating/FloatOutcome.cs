using System.Numerics;

namespace AsmDsl.Semantics;

/// <summary>The bits of a result, and the exceptions that it raised.</summary>
internal readonly record struct FloatOutcome(BigInteger Bits, FloatExceptions Raised = FloatExceptions.None);
