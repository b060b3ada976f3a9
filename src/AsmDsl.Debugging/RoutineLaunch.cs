using AsmDsl.Runtime;

namespace AsmDsl.Debugging;

/// <summary>A call to debug. It is set up, and its return is checked, as for a typed call from a test.</summary>
/// <param name="Signature">The routine.</param>
/// <param name="Arguments">Values of the signature's types: numbers, strings and arrays.</param>
internal sealed record RoutineLaunch(RoutineSignature Signature, IReadOnlyList<object?> Arguments);
