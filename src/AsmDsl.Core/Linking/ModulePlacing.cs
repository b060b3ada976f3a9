using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Linking;

/// <summary>Places whole modules, as a linking loader does: each that has no address of its own follows the one before it.</summary>
internal class ModulePlacing : LinkPolicy
{
    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        var used = modules.Where(module => module.Sections.Count > 0).ToList();
        var fixedModules = StableOrder.By(used.Where(IsFixed), (a, b) => OriginOf(a).CompareTo(OriginOf(b)));
        var loadAddress = options.LoadAddress ?? modules.FirstOrDefault(module => module.LoadAddress is not null)?.LoadAddress;

        // Without a load address they join the fixed modules, so that short addresses reach from one to the other.
        var next = loadAddress ?? used.Find(IsFixed)?.Sections[0].Origin ?? DefaultAddress;
        foreach (var module in used)
        {
            var address = module.Sections[0].Origin ?? FirstRoom(next, LengthOf(module), fixedModules);
            foreach (var section in module.Sections)
            {
                section.Address = address;
                address += section.Length;
            }

            if (!IsFixed(module) || loadAddress is null)
            {
                next = address;
            }
        }
    }

    private static bool IsFixed(ObjectModule module) => module.Sections[0].Origin is not null;

    private static long OriginOf(ObjectModule module) => module.Sections[0].Origin!.Value;

    // Not Sum, which throws on overflow: a module that is far too long is reported later.
    private static long LengthOf(ObjectModule module) => module.Sections.Aggregate(0L, (length, section) => length + section.Length);

    /// <summary>The first address from <paramref name="at"/> where some cells clear the fixed modules, which are in order.</summary>
    private static long FirstRoom(long at, long length, List<ObjectModule> fixedModules)
    {
        foreach (var module in fixedModules)
        {
            var end = OriginOf(module) + LengthOf(module);
            var overlaps = at < end && at + length > OriginOf(module);
            if (overlaps)
            {
                at = end;
            }
        }

        return at;
    }
}
