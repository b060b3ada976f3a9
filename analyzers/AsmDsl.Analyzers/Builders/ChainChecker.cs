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
internal sealed class ChainChecker(Compilation compilation, CancellationToken cancellation)
{
    private const int MostBuilds = 8;

    private readonly Bodies bodies = new(compilation, cancellation);

    public IReadOnlyList<ChainFinding> Check(IMethodSymbol method, IOperation use) => bodies.Of(method, use) is { } body ? Check(body, Bodies.Definition(method)) : [];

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

    /// <summary>Whether the next statement in the same section is known, so that a jump is known not to get a delay slot from elsewhere.</summary>
    private static bool IsFollowed(AssemblyDiagnostic found, LinkedProgram program) =>
        program.Modules.SelectMany(module => module.Placements).SkipWhile(placement => placement.Span != found.Span).Take(2).ToArray() is [var jump, var next]
        && next.Section == jump.Section && next.Kind != ContentKind.Unknown;

    private IEnumerable<ChainFinding> Check(TrackedBuilder builder)
    {
        var calls = builder.Recording.Calls;
        var recordings = builder.Builds.Reverse().Take(MostBuilds).Select(count => new Recording(calls.Take(count))).ToList();
        if (calls.Skip(builder.Builds.Max).Any(call => call.Kind != CallKind.Gap))
        {
            // It is built elsewhere, or never.
            recordings.Add(new Recording(calls));
            recordings[recordings.Count - 1].AddGap();
        }

        var machines = (builder.HasUnknownMachine ? builder.Builder.Ids : [builder.Builder.Machine]).Select(id => MachineCatalogue.Find(id)!);
        return recordings.SelectMany(recording => OnAll(machines, recording));
    }

    /// <summary>What is wrong on every machine, counting it as wrong where the instruction is missing altogether.</summary>
    private IEnumerable<ChainFinding> OnAll(IEnumerable<Machine> machines, Recording recording)
    {
        var results = new List<ILookup<Text.SourceOrigin?, ChainFinding>>();
        foreach (var machine in machines)
        {
            results.Add(Check(machine, recording).ToLookup(found => found.Diagnostic.Span.Origin));
            if (results[results.Count - 1].Count == 0)
            {
                return [];
            }
        }

        return results.SelectMany(result => result.SelectMany(site => site))
            .Where(found => results.TrueForAll(result =>
                result[found.Diagnostic.Span.Origin].Any(other => other.Key == found.Key || other.Diagnostic.Rule == Rules.UnknownInstruction)))
            .GroupBy(found => (found.Diagnostic.Id, found.Diagnostic.Span), (_, same) => same.First());
    }

    private IEnumerable<ChainFinding> Check(Machine machine, Recording recording)
    {
        var diagnostics = new DiagnosticBag();
        var program = recording.Assemble(machine, diagnostics, cancellation);
        var (isExact, module) = (recording.IsExact, program.Modules[0]);
        var (hasTrueAddresses, hasAllSymbols) = (!program.Modules.Any(each => each.IsIncomplete), !program.Modules.Any(each => each.IsCutShort));

        // A fix may not count on a register's being free in code that is not all known.
        module.IsIncomplete |= !isExact;
        ProgramAnalyzer.Analyze(program, diagnostics, cancellation);
        return diagnostics.Sorted().Where(found => isExact || IsCertain(found, found.Rule)).Select(found => new ChainFinding(found, program));

        bool IsCertain(AssemblyDiagnostic found, Rule rule) =>
            rule == Rules.DuplicateSymbol || rule == Rules.SplitInSlot || rule == Rules.TransferInSlot
            || (rule == Rules.UnfilledSlot ? hasAllSymbols || IsFollowed(found, program)
                : rule == Rules.UndefinedSymbol ? hasAllSymbols
                : found.Severity == AssemblySeverity.Error && (hasTrueAddresses || (IsAboutOneStatement(rule) && IsWrongAlone(machine, recording, found))));
    }

    private bool IsWrongAlone(Machine machine, Recording recording, AssemblyDiagnostic found)
    {
        var alone = new DiagnosticBag();
        new Recording(recording.Calls.Where(call => call.Site == found.Span.Origin)).Assemble(machine, alone, cancellation);
        return alone.Sorted().Any(same => same.Span == found.Span && same.Message == found.Message);
    }
}
