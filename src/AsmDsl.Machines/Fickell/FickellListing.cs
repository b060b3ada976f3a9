using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>
/// The assembly report: page and location in hex, location in decimal, word, relocation flag, line number and source;
/// then the sorted symbols.
/// </summary>
/// <param name="flags">
/// By address: R for a relocatable word, E for one that adds an external label, and C for any other sum. The rest are A.
/// </param>
internal sealed class FickellListing(IReadOnlyDictionary<long, char>? flags = null) : Listing
{
    // The machine's one instance holds no state, so each program gets a listing that knows its flags.
    public override string Write(LinkedProgram program) => flags is null
        ? new FickellListing(FlagsOf(program)).Write(program)
        : HeadingFor(program) + base.Write(program);

    protected override string FormatAddress(Machine machine, long address) =>
        $"{Numerals.Hex((ulong)(address / FickellCpu.PageSize))},{Numerals.Hex((ulong)(address % FickellCpu.PageSize), 4)}";

    protected override string FormatCells(Machine machine, long address, IReadOnlyList<ulong> cells)
    {
        var contents = cells is [var word] ? $"{Numerals.Hex(word, 8)} {FlagAt(address)}" : string.Empty;
        return $"{FormatAddress(machine, address)} {Numerals.Decimal(address % FickellCpu.PageSize),4} {contents,-10}";
    }

    // The echo of object files has no columns.
    private static string HeadingFor(LinkedProgram program) =>
        program.Modules.Any(module => module.Source is not null) ? "LOC     DEC OBJ CODE F   STMT SOURCE STATEMENT\n" : string.Empty;

    private static Dictionary<long, char> FlagsOf(LinkedProgram program)
    {
        var found = new Dictionary<long, char>();
        foreach (var fixup in program.Modules.SelectMany(module => module.Fixups))
        {
            foreach (var terms in fixup.Fields.Select(field => Relocation.Of(field.Argument.Value)).Where(terms => !terms.IsAbsolute))
            {
                found[fixup.Section.Address.GetValueOrDefault() + fixup.Offset] = terms switch
                {
                    { Moves: 1, Externals: [] } => 'R',
                    { Moves: 0, Externals: [(_, 1)] } => 'E',
                    _ => 'C',
                };
            }
        }

        return found;
    }

    private char FlagAt(long address) => flags!.TryGetValue(address, out var flag) ? flag : 'A';
}
