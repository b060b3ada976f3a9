using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Wi11;

/// <summary>An address on the page of the next instruction.</summary>
internal class Wi11Address : PagedOperand, IRelocatable
{
    public Wi11Address(string name, string summary)
        : base(name, 9, 1, 16, summary) => Advice = "keep its address in a .FILL on this page, and go through that with LDI, STI or JSRR";

    public CellField Field { get; } = new(0, 1, Wi11Linking.PageSize - 1);
}
