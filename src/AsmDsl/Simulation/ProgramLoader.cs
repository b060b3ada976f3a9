using AsmDsl.Checking;

namespace AsmDsl.Simulation;

/// <summary>Puts a machine together from the parts that its options call for.</summary>
internal static class ProgramLoader
{
    // With and without checks, and with and without coverage.
    private const int Versions = 4;

    public static Processor Load(ProgramImage image, RunOptions options)
    {
        var isScrambled = options.Scramble && ShadowLayout.HasUnsetValues(image.Image.Machine);
        var scrambler = isScrambled ? new Scrambler(image.Image, options.Seed) : null;
        var processor = new Processor(VersionOf(image, options), options, scrambler);
        if (options.Trace is { } trace)
        {
            processor.Observe(new Tracer(processor, trace));
        }

        if (options.Live is not null)
        {
            processor.ConnectBoard();
        }

        return processor;
    }

    /// <summary>The version of an image for some options. Each has its own IR, so a plain run pays nothing for the others.</summary>
    public static SharedProgram VersionOf(ProgramImage image, RunOptions options)
    {
        var countsCoverage = Counters.AreWanted(options);
        var index = (options.IsChecked ? 1 : 0) + (countsCoverage ? 2 : 0);
        if (image.Shared is SharedProgram?[] made && made[index] is { } known)
        {
            return known;
        }

        lock (image.Image)
        {
            image.Shared ??= new SharedProgram?[Versions];
            var versions = (SharedProgram?[])image.Shared;
            return versions[index] ??= new SharedProgram(
                image.Image, options.IsChecked ? new CheckedProgram(image.Image) : null, countsCoverage);
        }
    }
}
