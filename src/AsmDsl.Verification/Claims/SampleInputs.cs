using System.Numerics;

namespace AsmDsl.Verification.Claims;

/// <summary>Inputs on which a claim that a solver has proved is run as plain C#, as a check on the prover itself.</summary>
internal static class SampleInputs
{
    private const int Count = 200;
    private const int Seed = 1;

    // The first inputs are the pairs of this many boundaries.
    private const int Paired = 5;

    /// <summary>Boundary values, and then seeded mixtures of those and random ones.</summary>
    public static IEnumerable<object[]> Of(InputDomain[] domains)
    {
        var random = new Random(Seed);
        var boundaries = Array.ConvertAll(domains, domain => domain.Boundaries());
        for (var sample = 0; sample < Count; sample++)
        {
            yield return [.. domains.Select((domain, i) => domain.Box(Elements(sample, i)))];
        }

        BigInteger[] Elements(int sample, int parameter)
        {
            var domain = domains[parameter];
            var edges = boundaries[parameter];
            var elements = new BigInteger[domain.Lengths[^(1 + (sample % domain.Lengths.Length))]];
            for (var i = 0; i < elements.Length; i++)
            {
                var paired = (parameter + i) % 2 == 0 ? sample % Paired : sample / Paired;
                elements[i] = sample switch
                {
                    < Paired * Paired => edges[paired % edges.Length],
                    _ when random.Next(2) == 0 => edges[random.Next(edges.Length)],
                    _ => domain.Draw(random),
                };
            }

            return elements;
        }
    }
}
