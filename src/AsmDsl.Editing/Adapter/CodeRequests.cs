using AsmDsl.Debugging;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Editing.Adapter;

/// <summary>The requests for the call stack and for disassembly.</summary>
internal sealed class CodeRequests(Debugger debugger, Places places)
{
    private const int MostFrames = 1000;
    private const int MostInstructions = 10_000;
    private const int MostCellsShown = 16;

    private Processor Processor => debugger.Processor;

    private MemorySpace Space => Processor.Machine.CodeSpace;

    public object StackTrace(Fields request)
    {
        var addresses = debugger.Fault?.CallStack.Select(frame => (ulong)frame.Address) ?? debugger.CallStack;
        var frames = addresses.Take(MostFrames).Select(address => (Address: address, Location: debugger.Code.LocationOf(address))).ToList();

        // After a wild jump, the line to show is that of the jump.
        if (debugger.Fault?.Location is { Line: > 0 } blamed && !frames.Exists(frame => frame.Location == blamed))
        {
            frames[0] = (frames[0].Address, blamed);
        }

        var start = (int)(request.Number("startFrame") ?? 0);
        var count = request.Number("levels") is > 0 and var levels ? (int)levels : MostFrames;
        var formatter = new StateFormatter(Processor);
        var shown = frames.Index().Skip(start).Take(count).Select(frame => new
        {
            Id = frame.Index + 1,
            Name = formatter.Place(Space, frame.Item.Address),
            Source = frame.Item.Location is { } file ? Places.SourceOf(file) : null,
            Line = frame.Item.Location is { } line ? places.LineOf(line) : 0,
            Column = frame.Item.Location is { } column ? places.ColumnOf(column) : 0,
            InstructionPointerReference = Places.Reference(frame.Item.Address),
        });
        return new { StackFrames = shown.ToList(), TotalFrames = frames.Count };
    }

    /// <summary>Gives exactly as many rows as were asked for. Those outside memory are marked as invalid.</summary>
    public object Disassemble(Fields request)
    {
        var place = $"{request.RequiredText("memoryReference")} + {request.Number("offset", int.MinValue) ?? 0}";
        var origin = debugger.Expressions.Address(place, Space).Address;
        var first = (int)(request.Number("instructionOffset", -MostInstructions, MostInstructions) ?? 0);
        var count = (int)(request.Number("instructionCount", 0, MostInstructions) ?? 1);

        var before = Walk(origin, address => debugger.Code.Previous(Processor, address)).Skip(1).Take(-first).Reverse();
        var onwards = Walk(origin, Next);
        return new { Instructions = before.Concat(onwards.Skip(first)).Take(count).Select(Row).ToList() };
    }

    /// <summary>An endless series of addresses, which are null from the edge of memory on.</summary>
    private static IEnumerable<ulong?> Walk(ulong start, Func<ulong, ulong?> step)
    {
        for (ulong? address = start; ; address = address is { } known ? step(known) : null)
        {
            yield return address;
        }
    }

    private ulong? Next(ulong address) => debugger.Code.Disassemble(Processor, address).Next is var next && next > address ? next : null;

    private object Row(ulong? place)
    {
        if (place is not { } address)
        {
            return new { Address = "-1", Instruction = string.Empty, PresentationHint = "invalid" };
        }

        var (text, next) = debugger.Code.Disassemble(Processor, address);
        var length = (int)Math.Min((next - address) & Space.AddressMask, MostCellsShown);
        var cells = Enumerable.Range(0, length).Select(offset => Processor.Memory(Space).Peek(address + (ulong)offset));
        var hex = cells.Select(cell => Numerals.Hex(cell, Space.CellBits / 4));
        var label = Processor.Image.LabelBefore(Space, address);
        var location = debugger.Code.LocationOf(address);
        return new
        {
            Address = Places.Reference(address),
            Instruction = text,
            InstructionBytes = Space.CellBits == Bits.Unbounded ? null : string.Join(' ', hex),
            Symbol = label?.Value == (long)address ? label.Name : null,
            Location = location is { } file ? Places.SourceOf(file) : null,
            Line = location is { } line ? places.LineOf(line) : (int?)null,
        };
    }
}
