using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Refuses the loads that would overwrite their own base, which the manuals call invalid forms.</summary>
internal static class InvalidForms
{
    public static void Check(Layout layout, in Statement statement)
    {
        var mnemonic = statement.Form.Mnemonic;
        if (mnemonic is not ['l', ..] || BaseOf(statement) is not ({ Number: { } ra } written, var field))
        {
            return;
        }

        var rt = statement.Arguments[0].Number;
        if (mnemonic == "lmw" && ra >= rt)
        {
            layout.Diagnostics.Report(Rules.IllegalOperand, written.Span,
                $"lmw loads r{rt} to r31, which would overwrite its base, r{ra}; keep the address in a lower register");
        }
        else if (field.IsUpdated && ra == rt && ra != 0 && mnemonic is not [_, 'f', ..])
        {
            layout.Diagnostics.Report(Rules.IllegalOperand, written.Span,
                $"{mnemonic} would put both the value and the address in r{ra}; load into another register");
        }
    }

    /// <summary>What a statement has as its base register, in an address or by itself.</summary>
    public static (Argument Written, BaseRegister Field)? BaseOf(in Statement statement)
    {
        for (var i = 0; i < statement.Arguments.Length; i++)
        {
            var argument = statement.Arguments[i];
            if (statement.Form.Holes[i] is BaseRegister field)
            {
                return (argument, field);
            }

            if (argument.Payload is ModeUse { Mode.Holes: [.., BaseRegister inMode] } use)
            {
                return (use.Parts[use.Parts.Length - 1], inMode);
            }
        }

        return null;
    }
}
