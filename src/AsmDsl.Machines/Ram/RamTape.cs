using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Ram;

/// <summary>The start of the input tape, which the source may give. It is a segment of the image, in a space of its own.</summary>
internal static class RamTape
{
    public const string Directive = "<input>";

    private static readonly ValueOperand Value = new("value", 64, long.MinValue, long.MaxValue, "integer") { IsUnbounded = true };

    public static void AddDirective(InstructionSet set, MemorySpace tape)
    {
        var values = new Values();
        set.Directive(Directive, $"{values}", "Puts values on the input tape, to be read before the run's own input.", (layout, s) =>
        {
            var code = layout.Section;
            var section = layout.Module.Sections.Find(candidate => candidate.Space == tape);
            if (section is null)
            {
                section = new Section("input", SectionKind.Data, tape) { Span = s.Span };
                layout.Module.Sections.Add(section);
            }

            layout.UseSection(section);
            s[values].Items.ForEach(item => layout.EmitValue(Value, item with { Payload = layout.Bind(item.Value) }));
            layout.UseSection(code);
        }).TextOnly();
    }

    /// <summary>Values with blanks or commas between them.</summary>
    private sealed class Values() : Operand("values", 0, "the values")
    {
        public override string Expected => "an integer or a text";

        public override object? Read(Scanner scanner)
        {
            var items = new List<Argument>();
            while (!scanner.AtEnd && FormMatcher.TryRead(scanner, Value, out var item))
            {
                items.Add(item);
                scanner.Try(',');
            }

            return items.Count > 0 ? items.ToArray() : null;
        }
    }
}
