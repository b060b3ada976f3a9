using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Gnu;

/// <summary>The directives that change section. An instance remembers where one file has been.</summary>
internal sealed class GnuSections
{
    private static readonly string[] Leaving =
        [".section", ".text", ".data", ".bss", ".seg", ".previous", ".pushsection", ".popsection", ".endif", ".else"];

    private readonly Stack<Section> pushed = new();

    /// <summary>For each subsection, the name of the section that it is part of.</summary>
    private readonly Dictionary<Section, string> wholes = [];
    private Section? previous;

    public static void AddTo(InstructionSet set)
    {
        var name = new SectionNameOperand();
        var rest = new RestOperand("rest");
        var part = ValueOperand.Any("part", "the number of the subsection");
        AddPlain(".text", SectionKind.Code, "Continues the section of code.");
        AddPlain(".data", SectionKind.Data, "Continues the section of data.");
        AddPlain(".bss", SectionKind.Zeroed, "Continues the section of data that starts as zeros.");
        set.Directive(".section", $"{name}", "Continues the section of this name.", (layout, s) =>
            UseNamed(layout, s[name].Name, string.Empty));
        set.Directive(".section", $"{name}, {rest}", "Continues a section with these flags.", (layout, s) =>
            UseNamed(layout, s[name].Name, s[rest].Name)).TextOnly();
        set.Directive(".seg", $"{name}", "Continues a section, named without its dot.", (layout, s) =>
            UseNamed(layout, "." + s[name].Name.TrimStart('.'), string.Empty)).TextOnly();
        set.Directive(".subsection", $"{part}", "Continues a numbered part of the current section.", (layout, s) =>
            UsePart(layout, WholeOf(layout), layout.Section.Kind, s[part])).TextOnly();
        set.Directive(".previous", "", "Goes back to the section before this one.", (layout, _) =>
            Resume(layout, layout.State<GnuSections>().previous)).TextOnly();
        set.Directive(".pushsection", $"{name}{rest}", "Continues a section until .popsection.", (layout, s) =>
        {
            layout.State<GnuSections>().pushed.Push(layout.Section);
            UseNamed(layout, s[name].Name, s[rest].Name);
        }).TextOnly();
        set.Directive(".popsection", "", "Goes back to the section that .pushsection left.", (layout, _) =>
            Resume(layout, layout.State<GnuSections>().pushed is { Count: > 0 } stack ? stack.Pop() : null)).TextOnly();

        void AddPlain(string section, SectionKind kind, string summary)
        {
            set.Directive(section, "", summary, (layout, _) => Use(layout, section, kind));
            set.Directive(section, $"{part}", "Continues a numbered part of the section.", (layout, s) =>
                UsePart(layout, section, kind, s[part])).TextOnly();
        }
    }

    /// <summary>Passes over a statement in a section that only debuggers and unwinders read, unless it leaves that section.</summary>
    public static bool SkipUnloaded(SourceParser parser)
    {
        if (!parser.Layout.HasSection || !IsUnloaded(parser.Layout.Section.Name))
        {
            return false;
        }

        var start = parser.Scanner.Position;
        if (Array.IndexOf(Leaving, parser.Scanner.ReadMnemonic().Text) >= 0)
        {
            parser.Scanner.Position = start;
            return false;
        }

        parser.Scanner.ReadRest();
        return true;
    }

    private static bool IsUnloaded(string section) =>
        section is ".eh_frame" or ".comment" || section.StartsWith(".debug_", StringComparison.Ordinal);

    private static string WholeOf(Layout layout) =>
        layout.State<GnuSections>().wholes.TryGetValue(layout.Section, out var whole) ? whole : layout.Section.Name;

    private static void Use(Layout layout, string name, SectionKind kind)
    {
        layout.State<GnuSections>().previous = layout.HasSection ? layout.Section : null;
        layout.UseSection(name, kind);
    }

    private static void Resume(Layout layout, Section? section) => Use(layout, section?.Name ?? ".text", section?.Kind ?? SectionKind.Code);

    private static void UsePart(Layout layout, string whole, SectionKind kind, Argument part)
    {
        var number = layout.Constant(part, -8192, 8191, "subsection") ?? 0;
        Use(layout, number == 0 ? whole : $"{whole}.{Numerals.Decimal(number)}", kind);
        layout.State<GnuSections>().wholes[layout.Section] = whole;
    }

    private static void UseNamed(Layout layout, string section, string flags) => Use(layout, section, KindOf(section, flags));

    /// <summary>What a section holds, by its name or by its flags in GNU's spelling or Sun's.</summary>
    private static SectionKind KindOf(string section, string flags)
    {
        var quoted = flags.Split('"') is [_, var letters, ..] ? letters : string.Empty;
        var isExecutable = quoted.Contains('x') || flags.Contains("#execinstr");
        if (Is(".text") || isExecutable)
        {
            return SectionKind.Code;
        }

        if (Is(".bss") || flags.Contains("nobits"))
        {
            return SectionKind.Zeroed;
        }

        return Is(".rodata") ? SectionKind.ReadOnlyData : SectionKind.Data;

        bool Is(string family) => section == family || section.StartsWith(family + ".", StringComparison.Ordinal);
    }

    /// <summary>A section's name, in quotes or bare, when it may hold any punctuation.</summary>
    private sealed class SectionNameOperand() : NameOperand("name", "the section, such as .rodata")
    {
        public override object? Read(Scanner scanner)
        {
            if (scanner.Dialect.ReadString(scanner) is { } quoted)
            {
                return Encoding.UTF8.GetString(quoted);
            }

            var start = scanner.Position;
            while (!scanner.AtEnd && scanner.Current != ',' && !Scanner.IsBlank(scanner.Current))
            {
                scanner.Position++;
            }

            return scanner.Position > start ? scanner.SpanFrom(start).Text : null;
        }
    }
}
