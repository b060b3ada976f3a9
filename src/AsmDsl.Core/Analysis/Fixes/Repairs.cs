using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Asks the machine for a way round each operand that the assembler could not encode.</summary>
internal sealed class Repairs(ProgramCode code)
{
    private readonly Dictionary<Register, bool> temporaries = [];
    private int labelsMade;

    public ProgramCode Code => code;

    public void Attach(DiagnosticBag diagnostics)
    {
        var errors = diagnostics.Sorted()
            .Where(found => found.Rule == Rules.OutOfRange || found.Rule == Rules.PageFault || found.Rule == Rules.OutOfReach)
            .ToLookup(found => found.Span);
        foreach (var node in errors.Count == 0 || code.References.CountsAddresses ? [] : code.Written.Where(node => node is { IsFaulty: true, StartsStatement: true }))
        {
            code.Cancellation.ThrowIfCancellationRequested();
            var (form, arguments, _) = node.Statement;
            for (var i = 0; i < arguments.Length; i++)
            {
                foreach (var (operand, value) in Values(form.Operands[i], arguments[i]))
                {
                    foreach (var error in errors[value.Span])
                    {
                        error.Fix = code.Machine.Advisor.Repair(new FixSite(this, error.Rule, node, i, operand, value));
                    }
                }
            }
        }
    }

    /// <summary>A label that neither the program nor another fix has.</summary>
    public NameExpr NewLabel(string stem)
    {
        string name;
        do
        {
            name = stem + Numerals.Decimal(++labelsMade);
        }
        while (code.Program.Modules.Any(module => module.Symbols.Find(name) is not null));

        return new NameExpr(name, default);
    }

    /// <summary>The first of some registers that can be overwritten just before an instruction, or null if none certainly can.</summary>
    public RegisterExpr? FreeRegister(CodeNode before, RegisterClass registers, params int[] numbers) => code.Program.Modules.Any(module => module.IsIncomplete)
        ? null
        : numbers.Where(number => IsTemporary(registers[number]!) && !IsReadSoon(before, registers[number]!))
            .Select(number => new RegisterExpr(registers, number)).FirstOrDefault();

    private static IEnumerable<(Operand Operand, Argument Value)> Values(Operand operand, Argument argument) => argument.Payload is ModeUse use
        ? use.Parts.SelectMany((part, i) => Values(use.Mode.Operands[i], part))
        : operand is ValueOperand ? [(operand, argument)] : [];

    private static bool IsReadSoon(CodeNode from, Register register)
    {
        for (var node = from; node is not null && (node == from || !node.IsLabelled) && node.Index - from.Index < 64; node = node.Next)
        {
            if (node.Effects.Reads.Contains(register) || node.Effects.Writes.Contains(register))
            {
                return node.Effects.Reads.Contains(register);
            }
        }

        return false;
    }

    /// <summary>Whether the program keeps nothing in a register for longer than a few instructions in a row.</summary>
    private bool IsTemporary(Register register)
    {
        if (temporaries.TryGetValue(register, out var known))
        {
            return known;
        }

        CodeNode? unread = null, writer = null;
        foreach (var node in code.Written)
        {
            writer = node.IsLabelled || node.Index - writer?.Index > 8 || node.Previous?.Effects.IsCall == true ? null : writer;
            if ((node.Effects.Reads.Contains(register) && writer is null) || (unread is not null && writer is null) || node.Signature?.Contains(register.Name) == true)
            {
                return temporaries[register] = false;
            }

            unread = node.Effects.Reads.Contains(register) ? null : unread;
            (writer, unread) = node.Effects.Writes.Contains(register) ? (node, node) : (writer, unread);
        }

        // A value that nothing here reads may be a result for a caller elsewhere.
        return temporaries[register] = unread is null;
    }
}
