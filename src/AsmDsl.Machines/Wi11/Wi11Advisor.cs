using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's ways with a constant that does not fit five bits, and with an address on another page.</summary>
internal sealed class Wi11Advisor(Wi11Cpu cpu) : MachineAdvisor
{
    private const int PageBits = 9;

    public override Fix? Repair(FixSite site)
    {
        if (site.Rule == Rules.PageFault)
        {
            return ReachAcross(site);
        }

        var isImmediate = site.Node.Mnemonic is "ADD" or "AND" && site.Index == 2;
        return isImmediate ? LoadLiteral(site) : null;
    }

    /// <summary>The nearest instruction on the page that never runs on into the next word.</summary>
    private static CodeNode? FindEndOfBlock(CodeNode user)
    {
        var page = (user.Address + 3) >> PageBits;
        for (var node = user.Next; node is not null && (node.Address + 3) >> PageBits == page; node = node.Next)
        {
            if (!node.IsFaulty && (node.Effects.AlwaysLeaves || node.Effects.Stops))
            {
                return node;
            }
        }

        return null;
    }

    private Fix? LoadLiteral(FixSite site)
    {
        var result = site.Arguments[0];
        var source = site.Arguments[1];

        // The result can hold the constant, unless it is also the other operand.
        var isFree = (result.Payload, source.Payload) is (RegisterExpr written, RegisterExpr read) && written.Value != read.Value;
        if ((isFree ? result.Payload : FreeRegister(site)) is not RegisterExpr holder)
        {
            return null;
        }

        var literal = site.Code.Machine.Instructions.Find("LD")!.Find(form => form.Operands is [_, Wi11Literal])!;
        return site.Replace(
            "Load the constant from a literal",
            new Statement(literal, [Made(holder), site.Value], default),
            site.Write(site.Node.Mnemonic, result, source, Made(holder)));
    }

    private Fix? ReachAcross(FixSite site)
    {
        const string Title = "Reach it through a word on this page";
        var node = site.Node;
        var pointer = site.Repairs.NewLabel("Ptr");

        // The fix takes up to three more words, which must stay on this page too.
        var hasRoom = (node.Address + 1) >> PageBits == (node.Address + 4) >> PageBits;
        if (!hasRoom || Through(site, Made(pointer)) is not [var first, ..] access)
        {
            return null;
        }

        var word = new FixStatement(site.Write(".FILL", site.Value), pointer.Name);
        if (FindEndOfBlock(node) is { } last)
        {
            return new Fix(Title, new Edit(site.Statement, access), new Edit(last.Statement, last.Statement, word));
        }

        var over = site.Repairs.NewLabel("Go");
        return site.Replace(Title, [site.Write("JMP", Made(over)), word, first with { Label = over.Name }, .. access.Skip(1)]);
    }

    private FixStatement[] Through(FixSite site, Argument pointer)
    {
        var register = site.Arguments[0];
        var zero = Made(NumberExpr.Zero);

        // Loading an address sets the condition codes, which a plain jump leaves for its target.
        var symbol = site.Value.Payload is NameExpr name ? site.Code.Program.Image.FindSymbol(name.Name) : null;
        var target = site.Code.At((ulong?)symbol?.Value);
        var needsCodes = new[] { cpu.N, cpu.Z, cpu.P }.Any(flag => site.Code.IsLive(flag, target));
        var link = Made(new RegisterExpr(cpu.General, 7));
        return site.Node.Mnemonic switch
        {
            "LD" => [site.Write(site.Operand is Wi11Literal ? "LD" : "LDI", register, pointer)],
            "LEA" => [site.Write("LD", register, pointer)],
            "ST" => [site.Write("STI", register, pointer)],
            "LDI" => [site.Write("LDI", register, pointer), site.Write("LDR", register, register, zero)],
            "JSR" when !needsCodes => [site.Write("LD", link, pointer), site.Write("JSRR", link, zero)],
            "JMP" or "BRNZP" when !needsCodes && FreeRegister(site) is { } free =>
                [site.Write("LD", Made(free), pointer), site.Write("JMPR", Made(free), zero)],
            _ => [],
        };
    }

    private RegisterExpr? FreeRegister(FixSite site) => site.Repairs.FreeRegister(site.Node, cpu.General, 6, 5, 4, 3, 2, 1);
}
