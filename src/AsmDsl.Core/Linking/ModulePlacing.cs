using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Linking;

/// <summary>Places whole modules, as a linking loader does: each that has no address of its own follows the one before it.</summary>
internal class ModulePlacing : LinkPolicy
{
    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        var used = modules.Where(module => module.Sections.Count > 0).ToList();
        var taken = StableOrder.By(used.FindAll(IsFixed), (a, b) => OriginOf(a).CompareTo(OriginOf(b)));
        var asked = options.LoadAddress ?? modules.FirstOrDefault(module => module.LoadAddress is not null)?.LoadAddress;

        // Without a load address they join the fixed modules, so that short addresses reach from one to the other.
        var next = asked ?? used.Find(IsFixed)?.Sections[0].Origin ?? DefaultAddress;
        foreach (var module in used)
        {
            var address = module.Sections[0].Origin ?? FirstRoom(next, LengthOf(module), taken);
            foreach (var section in module.Sections)
            {
                section.Address = address;
                address += section.Length;
            }

            next = IsFixed(module) && asked is not null ? next : address;
        }
    }

    private static bool IsFixed(ObjectModule module) => module.Sections[0].Origin is not null;

    private static long OriginOf(ObjectModule module) => module.Sections[0].Origin!.Value;

    private static long LengthOf(ObjectModule module)
    {
        var length = 0L;
        module.Sections.ForEach(section => length += section.Length);
        return length;
    }

    /// <summary>The first address from <paramref name="at"/> at which some cells are clear of the fixed modules, which are in order.</summary>
    private static long FirstRoom(long at, long length, List<ObjectModule> taken)
    {
        foreach (var module in taken)
        {
            var end = OriginOf(module) + LengthOf(module);
            at = at < end && at + length > OriginOf(module) ? end : at;
        }

        return at;
    }
}
