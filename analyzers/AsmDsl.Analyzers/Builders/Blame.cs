using AsmDsl.Generator.Builders;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Decides which findings one member reports, and on which of its tokens.</summary>
/// <remarks>
/// An editor shows a diagnostic live only if it lies in the member that is being analysed. So a helper reports what is wrong with it
/// whatever its arguments are, and any other finding in a helper is put on the call that led to it.
/// </remarks>
/// <param name="member">The member, or its body.</param>
/// <param name="checker">Checks the helpers that it calls.</param>
internal sealed class Blame(SyntaxNode member, ChainChecker checker)
{
    private readonly Dictionary<IOperation, IReadOnlyList<ChainFinding>> helperFindings = [];

    /// <summary>Gives one finding for each rule and token.</summary>
    /// <param name="findings">What was found by following the member.</param>
    /// <param name="fallback">Takes a finding that lies elsewhere and that no call explains. Without it, such a finding is dropped.</param>
    public List<PlacedFinding> Place(IEnumerable<ChainFinding> findings, TextSpan? fallback = null) =>
    [
        .. findings.GroupBy(found => found.Key)
            .Select(repeats => Place([.. repeats], fallback))
            .OfType<PlacedFinding>()
            .GroupBy(placed => (placed.Rule, placed.Span), (_, repeats) => repeats.First()),
    ];

    /// <summary>Places a diagnostic that has no fix and no callers.</summary>
    public PlacedFinding Place(AssemblyDiagnostic diagnostic, TextSpan fallback)
    {
        var location = CSharpSite.LocationOf(diagnostic.Span);
        if (Contains(location))
        {
            return new PlacedFinding(diagnostic.Rule, location!.SourceSpan, diagnostic.Message);
        }

        var message = location is null ? diagnostic.Message : $"{diagnostic.Message} (at {diagnostic.Location})";
        return new PlacedFinding(diagnostic.Rule, fallback, message);
    }

    private PlacedFinding? Place(ChainFinding[] repeats, TextSpan? fallback)
    {
        var found = repeats[0];
        var diagnostic = found.Diagnostic;
        if (Contains(found.Key.Location))
        {
            return new PlacedFinding(diagnostic.Rule, found.Key.Location!.SourceSpan, diagnostic.Message, ChainFixes.For(repeats));
        }

        if (found.Site?.Callers.FirstOrDefault(caller => Contains(caller.Syntax.GetLocation())) is { } call)
        {
            var helperName = CSharpSite.NameOf(call.Syntax).Span;
            return IsHelpersOwn(found, call) ? null : new PlacedFinding(diagnostic.Rule, helperName, diagnostic.Message);
        }

        return fallback is { } span ? Place(diagnostic, span) : null;
    }

    private bool IsHelpersOwn(ChainFinding found, IInvocationOperation call)
    {
        if (!helperFindings.TryGetValue(call, out var own))
        {
            own = checker.Check(call.TargetMethod, call);
            helperFindings[call] = own;
        }

        return own.Any(other => other.Key == found.Key);
    }

    private bool Contains(Location? location) => location?.SourceTree == member.SyntaxTree && member.Span.Contains(location.SourceSpan);
}
