using AsmDsl.Describing.Reading;
using AsmDsl.Describing.Running;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>The functions that every meaning may use. A description's own definitions hide them, so adding one breaks no file.</summary>
internal static class BuiltIns
{
    private static readonly Dictionary<string, Func<Invocation, Typed>> Functions = Collect();

    public static IEnumerable<string> Names => Functions.Keys;

    public static Func<Invocation, Typed>? Find(string name) => Functions.TryGetValue(name, out var function) ? function : null;

    private static Dictionary<string, Func<Invocation, Typed>> Collect()
    {
        var functions = new Dictionary<string, Func<Invocation, Typed>>
        {
            ["signed"] = call => Extend(call, isSigned: true),
            ["unsigned"] = call => Extend(call, isSigned: false),
            ["bits"] = call => call.RequireCount(2).Value(0).Cut((int)call.Constant(1, "a width", 1, Bits.MaxWidth)),
            ["width"] = call => Typed.Number(call.RequireCount(1).Bits(0).Width),
            ["cat"] = Join,
            ["number"] = NumberOf,
            ["address"] = AddressOf,
        };
        FloatFunctions.AddTo(functions);
        ConsoleFunctions.AddTo(functions);
        return functions;
    }

    private static Typed Extend(Invocation call, bool isSigned)
    {
        var value = call.RequireCount(1).Value(0);
        var isAlreadySo = value.Range is var (least, _) && (least < 0) == isSigned;
        var mayStay = value.IsNumber && (isAlreadySo || (isSigned && value.Constant is not null));
        return mayStay ? value : Widths.AsBits(value, call.Node.Parts[0]).Extended(isSigned);
    }

    private static Typed Join(Invocation call)
    {
        Typed[] parts = [.. Enumerable.Range(0, call.RequireCount(1, Bits.MaxWidth).Count).Select(call.Bits)];
        var width = parts.Sum(part => part.Width);
        return width <= Bits.MaxWidth
            ? Places.Join(parts)
            : throw DescriptionException.Widths(call.Node.Span, $"this joins {width} bits, and a value can have {Bits.MaxWidth}");
    }

    private static Typed NumberOf(Invocation call)
    {
        if (call.RequireCount(1).Value(0).Operand?.Operand is not RegisterOperand register)
        {
            throw DescriptionException.Impossible(call.Node.Parts[0].Span, "number takes an operand that is a register");
        }

        var greatest = register.Class.Names.Max(member => member.Number);
        var number = new Typed(Typed.NumberWidth, frame => Value.Of((ulong)frame.Instruction.IndexOf(register), Bits.MaxWidth));
        return number with { Range = (0, greatest) };
    }

    private static Typed AddressOf(Invocation call)
    {
        var place = call.RequireCount(1).Value(0);
        if (place.IsInMemory)
        {
            var address = new Typed(call.Description.Instructions.WordWidth, frame => place.Locate!(frame).Address);
            return address.Extended(isSigned: false);
        }

        var node = call.Node.Parts[0];
        var message = place.Operand?.ModeThat(mode => !mode.IsInMemory) is { } name
            ? $"'{node}' has no address in its mode '{name}'; declare an operand with 'except {name}'"
            : $"'{node}' is not in memory, so it has no address";
        throw DescriptionException.Impossible(node.Span, message);
    }
}
