using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// The sections of one file. armasm starts each with <c>AREA</c>. A file without one is VisUAL's, and its data is gathered apart from
/// its code, wherever it is written.
/// </summary>
internal sealed class KeilAreas
{
    public const string Code = "code", Data = "data";

    private const int LargestPower = 24;

    private static readonly string[] IdleAttributes = ["READWRITE", "CODEALIGN", "COMMON", "COMDEF", "INTERWORK", "ARM", "REL", "PIC"];

    private bool hasAny;

    public static bool HasAny(Layout layout) => layout.State<KeilAreas>().hasAny;

    /// <summary>Continues the area that some text describes, such as <c>|.text|, CODE, READONLY, ALIGN=3</c>.</summary>
    public static void Use(Layout layout, Argument description)
    {
        var parts = description.Name.Split(',');
        var attributes = parts.Skip(1).Select(part => string.Concat(part.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant()).ToList();
        var isCode = attributes.Remove("CODE");
        var isReadOnly = attributes.Remove("READONLY");
        var isZeroed = attributes.Remove("NOINIT");
        var isData = attributes.Remove("DATA") || isZeroed || attributes.Contains("READWRITE");
        var kind = (isCode || !isData, isZeroed, isReadOnly) switch
        {
            (true, _, _) => SectionKind.Code,
            (_, true, _) => SectionKind.Zeroed,
            (_, _, true) => SectionKind.ReadOnlyData,
            _ => SectionKind.Data,
        };
        layout.State<KeilAreas>().hasAny = true;
        layout.UseSection(parts[0].Trim().Trim('|'), kind);
        layout.Section.Alignment = Math.Max(layout.Section.Alignment, 4);
        foreach (var attribute in attributes.Where(attribute => attribute.Length > 0).Except(IdleAttributes))
        {
            Apply(layout, attribute, description.Span);
        }
    }

    /// <summary>The name of an area is also its address, if the file uses the name and gives it no other meaning.</summary>
    public static void DefineNames(Layout layout)
    {
        foreach (var section in layout.Module.Sections)
        {
            if (HasAny(layout) && layout.Symbols.Find(section.Name) is { Value: null, Visibility: not Visibility.Imported })
            {
                layout.Symbols.Define(section.Name, new PlaceExpr(section, 0), section.Span);
            }
        }
    }

    /// <summary>Emits data in the section where it belongs.</summary>
    public static void EmitData(Layout layout, Action emit)
    {
        if (HasAny(layout))
        {
            emit();
            return;
        }

        var resume = layout.Section;
        layout.UseSection(Data, SectionKind.Data);
        emit();
        layout.UseSection(resume);
    }

    private static void Apply(Layout layout, string attribute, SourceSpan span)
    {
        var power = attribute.Split('=') is ["ALIGN", var digits] && int.TryParse(digits, out var number) ? number : -1;
        if (power is >= 0 and <= LargestPower)
        {
            layout.Section.Alignment = Math.Max(layout.Section.Alignment, 1L << power);
            return;
        }

        layout.Diagnostics.Report(Rules.Syntax, span,
            $"'{attribute}' is no attribute of an area; use CODE, DATA, READONLY, READWRITE, NOINIT, or ALIGN=n up to {LargestPower}");
    }
}
