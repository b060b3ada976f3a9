using System.Text;
using AsmDsl.Analysis;
using AsmDsl.Editing.Language;
using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Semantics;
using AsmDsl.Text;
using static AsmDsl.Cli.Cards.MarkdownTable;

namespace AsmDsl.Cli.Cards;

/// <summary>A machine's reference card in Markdown. All of it comes from the machine's description.</summary>
internal sealed class ReferenceCard(Machine machine)
{
    public string Write()
    {
        var page = new StringBuilder($"# {Plain(machine.Id)}\n\n{Plain(machine.Summary)}\n");
        var instructions = new InstructionTables(machine.Instructions);
        MarkdownTable[] tables = [Memory(), Registers(), .. instructions.All(), SystemCalls(), Services(), Source(), Settings()];
        foreach (var table in tables)
        {
            table.WriteTo(page);
        }

        return page.ToString();
    }

    private static string WidthOf(int bits) => bits == Bits.Unbounded ? "any integer" : Numerals.Decimal(bits);

    private MarkdownTable Memory()
    {
        var table = new MarkdownTable("Memory", "space", "bits in a cell", "bits in an address", "a longer value starts with");
        foreach (var space in machine.Spaces.Where(space => !space.IsHidden))
        {
            var order = space.IsBigEndian ? "its high cell" : "its low cell";
            table.Add(Plain(space.Name), WidthOf(space.CellBits), Numerals.Decimal(space.AddressBits), order);
        }

        return table;
    }

    private MarkdownTable Registers()
    {
        var table = new MarkdownTable("Registers", "register", "also written", "bits", "use");
        var link = new Locations(machine).Link;
        foreach (var spellings in RegisterNames.SpellingsOf(machine).GroupBy(known => known.Register, known => known.Name))
        {
            var register = spellings.Key;
            var others = spellings.Except([register.Name], StringComparer.OrdinalIgnoreCase);
            var role = RegisterRoles.RoleOf(machine, register, link);
            table.Add(Code(register.Name), Codes(others), WidthOf(register.Width), Plain(role));
        }

        return table;
    }

    private MarkdownTable SystemCalls()
    {
        var table = new MarkdownTable("System calls", "number", "does");
        foreach (var (number, does) in machine.Manual.SystemCalls.OrderBy(call => call.Key))
        {
            table.Add(Numerals.Decimal((long)number), Plain(does));
        }

        return table;
    }

    private MarkdownTable Services()
    {
        var table = new MarkdownTable("Services", "service");
        foreach (var does in machine.Manual.Services.Values)
        {
            table.Add(Plain(does));
        }

        return table;
    }

    private MarkdownTable Source()
    {
        var dialect = machine.Dialect;
        var table = new MarkdownTable("Source", "what", "how");
        table.Add("files", Codes(MachineCatalogue.ExtensionsOf(machine)));
        table.Add("comments", Codes(dialect.HasBlockComments ? [.. dialect.LineComments, "/* */"] : dialect.LineComments));
        table.Add("labels", dialect.HasBareLabels ? "need no colon" : "end in a colon");
        table.Add("the number 255", Codes(new[] { dialect.FormatNumber(255), dialect.FormatHex(255) }.Distinct()));
        if (machine.Linking.EntryNames.Length > 0)
        {
            table.Add("the label at which a run starts", Codes(machine.Linking.EntryNames));
        }

        if (machine.Instructions.HasDelaySlots)
        {
            table.Add("delay slots", "the instruction after a delayed jump runs before the jump takes effect");
        }

        return table;
    }

    private MarkdownTable Settings()
    {
        var table = new MarkdownTable("Settings", "setting", "default", "meaning");
        foreach (var setting in machine.Settings)
        {
            table.Add(Code(setting.Name), Numerals.Decimal(setting.Default), Plain(setting.Summary));
        }

        return table;
    }
}
