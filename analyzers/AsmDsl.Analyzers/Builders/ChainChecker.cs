using AsmDsl.Analysis;
using AsmDsl.Building;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Linking;
using AsmDsl.Machines;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Finds what is wrong with the builders in a block of C#, whatever the parts that cannot be followed may do.</summary>
/// <remarks>
/// The interpreter records each call that it can follow, and a gap wherever calls may be made that it cannot see.
/// A recording is assembled as it stood at each <c>Build()</c>. Only the findings that are certain are kept.
/// </remarks>
internal sealed class ChainChecker(Compilation compilation, CancellationToken cancellation)
{
    private const int MostBuilds = 8;

    private readonly Bodies bodies = new(compilation, cancellation);

    public IReadOnlyList<ChainFinding> Check(IMethodSymbol method, IOperation use) =>
        bodies.Of(method, use) is { } body ? Check(body, Bodies.Definition(method)) : [];

    public IReadOnlyList<ChainFinding> Check(IOperation block, ISymbol owner)
    {
        var interpreter = new Interpreter(bodies, isStrict: false, cancellation);
        try
        {
            interpreter.Follow(block, (owner as IMethodSymbol)?.Parameters ?? []);

            // These may be called from anywhere, with anything.
            foreach (var inner in block.Descendants())
            {
                if (inner is IAnonymousFunctionOperation lambda)
                {
                    interpreter.Follow(lambda.Body, lambda.Symbol.Parameters);
                }
                else if (inner is ILocalFunctionOperation { Body: { } body } function)
                {
                    interpreter.Follow(body, function.Symbol.Parameters);
                }
            }
        }
        catch (InsufficientExecutionStackException)
        {
            return [];
        }

        return [.. interpreter.Builders.SelectMany(Check)];
    }

    /// <summary>Whether a finding depends on nothing but one statement.</summary>
    private static bool IsAboutOneStatement(Rule rule) =>
        rule == Rules.OutOfRange || rule == Rules.IllegalOperand || rule == Rules.UnknownInstruction || rule == Rules.BadExpression;

    /// <summary>Whether no call before or after the statements that it concerns could make a finding untrue.</summary>
    private static bool HoldsAcrossGaps(Rule rule) =>
        rule == Rules.DuplicateSymbol || rule == Rules.SplitInSlot || rule == Rules.TransferInSlot;

    /// <summary>Whether the statement after a jump is known, so that the jump cannot get its delay slot from elsewhere.</summary>
    private static bool IsFollowed(AssemblyDiagnostic found, LinkedProgram program)
    {
        var fromJump = program.Modules.SelectMany(module => module.Placements).SkipWhile(placement => placement.Span != found.Span);
        return fromJump.Take(2).ToArray() is [var jump, var next] && next.Section == jump.Section && next.Kind != ContentKind.Unknown;
    }

    private IEnumerable<ChainFinding> Check(TrackedBuilder builder)
    {
        var calls = builder.Recording.Calls;
        var recordings = builder.Builds.Reverse().Take(MostBuilds).Select(count => new Recording(calls.Take(count))).ToList();
        var hasUnbuiltCalls = calls.Skip(builder.Builds.Max).Any(call => call.Kind != CallKind.Gap);
        if (hasUnbuiltCalls)
        {
            // It is built elsewhere, or never, so anything may follow.
            var openEnded = new Recording(calls);
            openEnded.AddGap();
            recordings.Add(openEnded);
        }

        var ids = builder.Builder.Ids;
        var machines = builder.HasUnknownMachine && ids.Count > 1
            ? ids.Select(id => MachineCatalogue.Find(id)!)
            : [builder.Builder.TargetMachine];
        return recordings.SelectMany(recording => CheckOnAll(machines, recording));
    }

    /// <summary>What is wrong on every machine, counting it as wrong where the instruction is missing altogether.</summary>
    private IEnumerable<ChainFinding> CheckOnAll(IEnumerable<Machine> machines, Recording recording)
    {
        var results = new List<ILookup<Text.SourceOrigin?, ChainFinding>>();
        foreach (var machine in machines)
        {
            var byCall = Check(machine, recording).ToLookup(found => found.Diagnostic.Span.Origin);
            if (byCall.Count == 0)
            {
                return [];
            }

            results.Add(byCall);
        }

        return results.SelectMany(byCall => byCall.SelectMany(findings => findings))
            .Where(IsWrongOnAll)
            .GroupBy(found => (found.Diagnostic.Id, found.Diagnostic.Span), (_, same) => same.First());

        bool IsWrongOnAll(ChainFinding found) => results.TrueForAll(byCall =>
            byCall[found.Diagnostic.Span.Origin].Any(other => other.Key == found.Key || other.Diagnostic.Rule == Rules.UnknownInstruction));
    }

    private IEnumerable<ChainFinding> Check(Machine machine, Recording recording)
    {
        var diagnostics = new DiagnosticBag();
        var program = recording.Assemble(machine, diagnostics, cancellation);
        var isExact = recording.IsExact;
        var hasTrueAddresses = !program.Modules.Any(module => module.IsIncomplete);
        var hasAllSymbols = !program.Modules.Any(module => module.IsCutShort);

        // A fix may not count on a register's being free in code that is not all known.
        program.Modules[0].IsIncomplete |= !isExact;
        ProgramAnalyzer.Analyze(program, diagnostics, cancellation);
        return diagnostics.Sorted().Where(found => isExact || IsCertain(found)).Select(found => new ChainFinding(found, program));

        bool IsCertain(AssemblyDiagnostic found) => found.Rule switch
        {
            var rule when HoldsAcrossGaps(rule) => true,
            var rule when rule == Rules.UnfilledSlot => hasAllSymbols || IsFollowed(found, program),
            var rule when rule == Rules.UndefinedSymbol => hasAllSymbols,
            _ when found.Severity != AssemblySeverity.Error => false,
            var rule => hasTrueAddresses || (IsAboutOneStatement(rule) && IsWrongAlone(machine, recording, found)),
        };
    }

    private bool IsWrongAlone(Machine machine, Recording recording, AssemblyDiagnostic found)
    {
        var diagnostics = new DiagnosticBag();
        var alone = new Recording(recording.Calls.Where(call => call.Site == found.Span.Origin));
        alone.Assemble(machine, diagnostics, cancellation);
        return diagnostics.Sorted().Any(same => same.Span == found.Span && same.Message == found.Message);
    }
}
