using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Cells near one base that are checked together, as for the registers of a push, or the fields of a record.</summary>
/// <remarks>A span is no longer than a page, so all its cells may be used if the first and the last may.</remarks>
/// <param name="Lead">The access that makes the check, and whose alignment is known from then on.</param>
/// <param name="First">The offset of the first cell.</param>
/// <param name="Last">The offset of the last.</param>
/// <param name="IsWritable">Whether they are checked for storing too.</param>
internal sealed record AccessSpan(RelativeAccess Lead, int First, int Last, bool IsWritable)
{
    /// <summary>The span for an access, and for those like it that are sure to follow before its base changes.</summary>
    public static AccessSpan From(Node node, RelativeAccess lead)
    {
        var loads = new AccessSpan(lead, lead.Offset, lead.LastOffset, IsWritable: false);
        var stores = loads with { IsWritable = true };
        var isStoredTo = lead.IsStore;
        foreach (var access in Following(node, lead))
        {
            if (access.IsStore)
            {
                stores = stores.Including(access);
                isStoredTo |= access.Offset == lead.Offset && access.LastOffset == lead.LastOffset;
            }
            else
            {
                loads = loads.Including(access);
            }
        }

        return isStoredTo ? stores : loads;
    }

    public bool Covers(RelativeAccess access) =>
        access.HasBaseOf(Lead) && access.Offset >= First && access.LastOffset <= Last && (IsWritable || !access.IsStore);

    /// <summary>Whether an access that it covers is well aligned, given that its lead is.</summary>
    public bool Aligns(RelativeAccess access)
    {
        var needed = access.Op.Space.AlignmentMask(access.Op.Cells);
        var known = access.Op.Space.AlignmentMask(Lead.Op.Cells);
        return needed <= known && ((ulong)(access.Offset - Lead.Offset) & needed) == 0;
    }

    private static List<RelativeAccess> Following(Node node, RelativeAccess lead)
    {
        var found = new List<RelativeAccess>();
        var start = Array.FindIndex(node.Accesses, access => ReferenceEquals(access, lead));
        Collect(node.Accesses[start..], lead.Op.Guard);
        while (lead.Base is Register register && !node.Changes(register) && node.SureNext is { } next)
        {
            node = next;
            Collect(node.Accesses, Op.None);
        }

        return found;

        void Collect(RelativeAccess?[] accesses, short guard) =>
            found.AddRange(accesses.OfType<RelativeAccess>().Where(access => access.Op.Guard == guard && access.HasBaseOf(lead)));
    }

    private AccessSpan Including(RelativeAccess access)
    {
        var wider = this with { First = Math.Min(First, access.Offset), Last = Math.Max(Last, access.LastOffset) };
        return wider.Last - wider.First < ImagePages.PageBytes ? wider : this;
    }
}
