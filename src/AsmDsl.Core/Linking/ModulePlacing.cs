using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Linking;

/// <summary>Places whole modules, as a linking loader does: each that has no address of its own follows the one before it.</summary>
internal class ModulePlacing : LinkPolicy
{
    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        var used = modules.Where(module => module.Sections.Count > 0).ToList();
        var taken = used.Where(IsFixed).Select(module => (Start: module.Sections[0].Origin!.Value, Length: LengthOf(module)))
            .OrderBy(range => range.Start).ToList();
        var asked = options.LoadAddress ?? modules.Select(module => module.LoadAddress).FirstOrDefault(address => address is not null);

        // Without a load address they join the fixed modules, so that short addresses reach from one to the other.
        var next = asked ?? used.Find(IsFixed)?.Sections[0].Origin ?? DefaultAddress;
        foreach (var module in used)
        {
            var address = module.Sections[0].Origin
                ?? taken.Aggregate(next, (at, range) => at < range.Start + range.Length && at + LengthOf(module) > range.Start ? range.Start + range.Length : at);
            foreach (var section in module.Sections)
            {
                section.Address = address;
                address += section.Length;
            }

            next = IsFixed(module) && asked is not null ? next : address;
        }
    }

    private static bool IsFixed(ObjectModule module) => module.Sections[0].Origin is not null;

    private static long LengthOf(ObjectModule module) => module.Sections.Sum(section => section.Length);
}
