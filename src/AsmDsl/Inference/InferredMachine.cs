namespace AsmDsl.Inference;

/// <summary>The machines that a program could be for.</summary>
/// <param name="Machines">Those that the evidence leaves, the best first. There are none if the text is like no machine's.</param>
/// <param name="IsAccepted">Whether they assemble it without errors. If not, they are the ones that find the fewest.</param>
/// <param name="BehaveDifferently">Whether it does different things on them, so that only its author can choose.</param>
internal sealed record InferredMachine(IReadOnlyList<Machine> Machines, bool IsAccepted = false, bool BehaveDifferently = false);
