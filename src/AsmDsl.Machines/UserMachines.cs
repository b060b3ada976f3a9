using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines;

/// <summary>Machines that users describe, which are in no catalogue and are known by their text.</summary>
internal static class UserMachines
{
    // A machine's builder and each of its images hold the same text, and reading it once is enough for all of them.
    // An editor makes a new text at every keystroke, so a machine is remembered only while something else has it.
    private static readonly Dictionary<(string Name, string Text), WeakReference<DescribedMachine>> Known = [];

    /// <summary>The machine that a text describes, or null with errors.</summary>
    /// <param name="name">What diagnostics call the text.</param>
    /// <param name="text">The description.</param>
    /// <param name="diagnostics">Takes its mistakes.</param>
    public static DescribedMachine? Read(string name, string text, DiagnosticBag diagnostics)
    {
        var source = SourceDecoder.FromText(name, text);
        var key = (name, source.Text);
        lock (Known)
        {
            if (Known.TryGetValue(key, out var entry) && entry.TryGetTarget(out var known))
            {
                return known;
            }

            var machine = MachineCatalogue.Describe(source, diagnostics);
            if (machine is not null && diagnostics.Each().Count == 0)
            {
                Known.Where(other => !other.Value.TryGetTarget(out _)).ToList().ForEach(dead => Known.Remove(dead.Key));
                Known[key] = new WeakReference<DescribedMachine>(machine);
            }

            return machine;
        }
    }

    /// <summary>The description that has to go wherever a machine is used, or null if the catalogue has the machine.</summary>
    public static SourceText? DescriptionOf(Machine machine) =>
        machine is DescribedMachine described && MachineCatalogue.Find(machine.FullId) != machine ? described.Source : null;

    /// <summary>Stores an image, with its machine's description if that is a user's.</summary>
    public static byte[] WriteImage(Image image, Func<string, string>? mapPath = null) =>
        ImageWriter.Write(image, mapPath, DescriptionOf(image.Machine));

    /// <summary>Opens a stored image, whoever's machine it is for.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a later version.</exception>
    public static Image ReadImage(byte[] stored) =>
        ImageReader.Read(stored, MachineCatalogue.Find, (name, text) => Read(name, text, new DiagnosticBag()));
}
