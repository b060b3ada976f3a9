using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Asks the machine for a way round each operand that the assembler could not encode.</summary>
internal sealed class Repairs(ProgramCode code)
{
    /// <summary>How many instructions are searched for the next use of a register.</summary>
    private const int LookAhead = 64;

    /// <summary>How many instructions may lie between a temporary's write and its reads.</summary>
    private const int LongestTemporary = 8;

    private readonly Dictionary<Register, bool> temporaries = [];
    private int labelsMade;

    public ProgramCode Code => code;

    public void Attach(DiagnosticBag diagnostics)
    {
        var errors = diagnostics.Each()
            .Where(found => MayRepair(found.Rule))
            .ToLookup(found => found.Span);
        if (errors.Count == 0 || code.References.CountsAddresses)
        {
            return;
        }

        foreach (var node in code.Written.Where(node => node is { IsFaulty: true, StartsStatement: true }))
        {
            code.Cancellation.ThrowIfCancellationRequested();
            Attach(node, errors);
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
    public RegisterExpr? FreeRegister(CodeNode before, RegisterClass registers, params int[] numbers)
    {
        if (code.Program.Modules.Any(module => module.IsIncomplete))
        {
            return null;
        }

        return numbers
            .Where(number => IsTemporary(registers[number]!) && !IsReadSoon(before, registers[number]!))
            .Select(number => new RegisterExpr(registers, number))
            .FirstOrDefault();
    }

    /// <summary>The plain values in an argument, which may be an addressing mode with several.</summary>
    private static IEnumerable<(Operand Operand, Argument Value)> Values(Operand operand, Argument argument)
    {
        if (argument.Payload is ModeUse use)
        {
            return use.Parts.SelectMany((part, i) => Values(use.Mode.Operands[i], part));
        }

        return operand is ValueOperand ? [(operand, argument)] : [];
    }

    private static bool IsReadSoon(CodeNode from, Register register)
    {
        for (var node = from; node is not null && node.Index - from.Index < LookAhead; node = node.Next)
        {
            if (node != from && node.IsLabelled)
            {
                return false;
            }

            if (node.Effects.Reads.Contains(register))
            {
                return true;
            }

            if (node.Effects.Writes.Contains(register))
            {
                return false;
            }
        }

        return false;
    }

    private bool MayRepair(Rule rule) => rule == Rules.IllegalOperand
        ? code.Machine.Advisor.RepairsIllegalOperands
        : rule == Rules.OutOfRange || rule == Rules.PageFault || rule == Rules.OutOfReach;

    private void Attach(CodeNode node, ILookup<SourceSpan, AssemblyDiagnostic> errors)
    {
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

    /// <summary>Whether the program keeps nothing in a register for longer than a few instructions in a row.</summary>
    private bool IsTemporary(Register register)
    {
        if (!temporaries.TryGetValue(register, out var isTemporary))
        {
            isTemporary = HoldsOnlyBriefly(register);
            temporaries[register] = isTemporary;
        }

        return isTemporary;
    }

    private bool HoldsOnlyBriefly(Register register)
    {
        // The last write, for as long as it is recent and in the same run of instructions.
        CodeNode? writer = null;
        var isUnread = false;
        foreach (var node in code.Written)
        {
            var startsRun = node.IsLabelled || node.Previous is { Effects.IsCall: true };
            if (startsRun || node.Index - writer?.Index > LongestTemporary)
            {
                writer = null;
            }

            var reads = node.Effects.Reads.Contains(register);
            var outlivesRun = writer is null && (reads || isUnread);
            if (outlivesRun || node.Signature?.Contains(register.Name) == true)
            {
                return false;
            }

            isUnread &= !reads;
            if (node.Effects.Writes.Contains(register))
            {
                writer = node;
                isUnread = true;
            }
        }

        // A value that nothing here reads may be a result for a caller elsewhere.
        return !isUnread;
    }
}
