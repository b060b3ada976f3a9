using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>What a <see cref="RunResult"/> has, for all inputs.</summary>
internal sealed record SymbolicRun(SymbolicText Output, Number Steps, Number ExitCode);
