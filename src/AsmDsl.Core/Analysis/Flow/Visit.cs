namespace AsmDsl.Analysis;

/// <summary>An instruction of a routine, with what is known as it runs.</summary>
internal readonly record struct Visit(Routine Routine, CodeNode Node, FlowState State);
