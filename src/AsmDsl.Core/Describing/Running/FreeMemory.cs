using AsmDsl.Describing.State;
using AsmDsl.Linking;

namespace AsmDsl.Describing.Running;

/// <summary>Finds the addresses that a program leaves alone, for the stack, arguments and return address of a call from C#.</summary>
internal sealed class FreeMemory(DescribedMemory data, IReadOnlyList<MappedRegister> devices)
{
    /// <summary>The longest run of cells below a limit that holds neither the program nor a device.</summary>
    public (ulong Start, ulong Length) LargestGap(Image image, DescribedMemory memory, ulong limit = ulong.MaxValue)
    {
        var top = Math.Min(memory.Size, limit);
        var used = image.Segments.Where(segment => segment.Space == memory.Space).Select(segment => (segment.Address, segment.End))
            .Concat(devices.Where(_ => memory == data).Select(device => (device.Address, device.End)))
            .Where(range => range.Address < top)
            .Append((Address: top, End: top))
            .OrderBy(range => range.Address);
        (ulong Start, ulong Length) largest = (0, 0);
        ulong firstFree = 0;
        foreach (var (address, end) in used)
        {
            if (address > firstFree && address - firstFree > largest.Length)
            {
                largest = (firstFree, address - firstFree);
            }

            firstFree = Math.Max(firstFree, end);
        }

        return largest;
    }

    /// <summary>The largest gap in the data's memory whose addresses all fit some bits.</summary>
    public (ulong Start, ulong Length) LargestDataGap(Image image, int addressBits) =>
        LargestGap(image, data, addressBits < 64 ? 1UL << addressBits : ulong.MaxValue);
}
