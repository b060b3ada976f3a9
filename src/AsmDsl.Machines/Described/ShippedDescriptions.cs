using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Machines;

/// <summary>The machines that ship as <c>.machine</c> files, which are resources of this assembly.</summary>
internal static class ShippedDescriptions
{
    public static Machine Read(string id)
    {
        var name = id + ".machine";
        using var reader = new StreamReader(typeof(ShippedDescriptions).Assembly.GetManifestResourceStream(name)!);
        var diagnostics = new DiagnosticBag();
        return DescriptionReader.Read(new SourceText(name, reader.ReadToEnd()), diagnostics)
            ?? throw new InvalidOperationException(string.Join("\n", diagnostics.Sorted()));
    }
}
