using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

// The path's input and output. A number passes through whole, without ever being spelt.
internal sealed partial class PathRunner : IHost
{
    // Both are well short of where the simulator gives up.
    private const int MostLooksAtEnd = 10_000;
    private const int LongestOutput = 1 << 20;

    // Of the numbers that the service which is running has had printed.
    private Term? printedLength;

    public IHost Host => this;

    public bool IsInteractive => false;

    public IReadOnlyList<string> Arguments => start.Processor.Options.Arguments;

    public int Read()
    {
        var next = Peek();
        if (next >= 0)
        {
            Path.Input = Path.Input.RemoveAt(0);
        }

        return next;
    }

    public int Peek()
    {
        if (Path.Input.IsEmpty)
        {
            return ++Path.LooksAtEnd <= MostLooksAtEnd ? -1 : throw new UndecidedException("the program may wait for more input for ever");
        }

        if (Path.Input[0].IsNumeral)
        {
            throw new UndecidedException("the program reads a number of its input digit by digit, or in hex, which a solver cannot follow");
        }

        return (int)Concretize(Path.Input[0].Value.Term, Inspected);
    }

    public void Write(byte value) => Path.Output = Path.Output.Count < LongestOutput
        ? Path.Output.Add(TextPiece.Character(terms.Constant(value, 8)))
        : throw new UndecidedException("the program writes more than a solver follows");

    /// <summary>No claim that a solver accepts can see it, unless it goes to a stream.</summary>
    public void WriteError(byte value)
    {
        if (start.Processor.Options.Error is not null)
        {
            throw new UndecidedException("the program writes to RunOptions.Error, which a solver cannot follow");
        }
    }

    public void Prompt(string text)
    {
        // Nobody is typing.
    }

    public ulong NextRandom() => throw new UndecidedException("the program draws a random number, which a solver cannot follow");

    public Stream? Open(string name, FileMode mode, FileAccess access) =>
        throw new UndecidedException($"the program opens '{name}', which a solver cannot follow");

    public long Setting(MachineSetting setting) => start.Processor.Host.Setting(setting);

    public bool ReadIntegerInto(MemorySpace space, ulong address)
    {
        var value = TakeNumeral()?.Integer ?? (this.HasToken() ? terms.Constant(this.ReadInteger(), Bits.Unbounded) : null);
        if (value is not null)
        {
            Assign(space, address, 1, value);
        }

        return value is not null;
    }

    public void WriteIntegerFrom(MemorySpace space, ulong address) =>
        Path.Output = Path.Output.AddRange(TextPiece.Numeral(new Number(Use(space, address, 1), NumberType.Unbounded)));

    public void PrintArgument(Place place, bool isSigned)
    {
        var data = machine.DataSpace;
        var bits = place.Register is { } register
            ? Use(register)
            : Use(data, (uint)(this[machine.Convention.StackPointer!] + (ulong)place.StackOffset), Passing.CellsOf(place, data));
        var value = new Number(bits.Resize(32), new NumberType(32, isSigned));
        Path.Output = Path.Output.AddRange(TextPiece.Numeral(value));

        var magnitude = value.IsNegative.Select(-value.Term, value.Term);
        var length = (printedLength ?? magnitude.Like(0)) + magnitude.Like(1) + value.IsNegative.Resize(32);
        for (long power = 10; power <= uint.MaxValue; power *= 10)
        {
            length += (!magnitude.LessUnsigned(magnitude.Like(power))).Resize(32);
        }

        printedLength = length;
    }

    public int PrintedLength() => printedLength is null ? 0 : (int)Concretize(printedLength, Inspected);

    private void AddPrintedLength()
    {
        if (printedLength is not null)
        {
            var result = ((CConvention)machine.Convention).PlacesOfResult(CTypes.Word).Low.Register!;
            Write(result, Read(result) + printedLength);
            printedLength = null;
        }
    }

    /// <summary>
    /// Does what a service's model says, and gives its result. Null if nothing depends on the inputs, so that the service itself can run.
    /// </summary>
    private Term? Imitate(ServiceModel model, Term operand, int resultWidth) =>
        model.Action is ServiceAction.WritesInteger or ServiceAction.WritesByte
            ? ImitateWrite(model, operand, resultWidth)
            : ImitateRead(model, resultWidth);

    private Term? ImitateWrite(ServiceModel model, Term operand, int resultWidth)
    {
        var written = model.Register is null ? operand : Use(model.Register);
        if (written.IsConstant)
        {
            return null;
        }

        var piece = model.Action == ServiceAction.WritesByte
            ? TextPiece.Character(written.Resize(8))
            : new TextPiece(new Number(written, new NumberType(written.Width, IsSigned: true)), IsNumeral: true);
        Path.Output = Path.Output.Add(piece).AddRange(TextPiece.Spell(terms, model.Suffix));
        return terms.Constant(0, resultWidth);
    }

    private Term? ImitateRead(ServiceModel model, int resultWidth)
    {
        var read = model.Action switch
        {
            ServiceAction.ReadsInteger => TakeNumeral(),
            ServiceAction.ReadsIntegerLine => TakeLine(),
            _ => TakeCharacter(),
        };
        if (read is null)
        {
            return null;
        }

        var width = model.Register?.Width ?? resultWidth;
        var mustFit = model.Action == ServiceAction.ReadsInteger && width != Bits.Unbounded;
        if (mustFit && !Decide(read.FitsBits(width)))
        {
            throw new MachineFault(FaultKind.InvalidInput, "the input does not fit");
        }

        if (model.Register is null)
        {
            return read.Extend(width);
        }

        Assign(model.Register, read.Extend(width));
        return terms.Constant(0, resultWidth);
    }

    /// <summary>Takes the next word of the input, if it is one whole numeral.</summary>
    private Number? TakeNumeral()
    {
        var input = Path.Input;
        var index = input.FindIndex(piece => !IsSpace(piece));
        var endsWord = index + 1 >= input.Count || IsSpace(input[index + 1]);
        if (index < 0 || !input[index].IsNumeral || !endsWord)
        {
            return null;
        }

        Path.Input = input.RemoveRange(0, index + 1);
        return input[index].Value;

        static bool IsSpace(TextPiece piece) => piece.Literal is { } character && HostText.IsSpace(character);
    }

    private Number? TakeLine()
    {
        var isNumeralAlone = Path.Input is [{ IsNumeral: true }] or [{ IsNumeral: true }, { Literal: '\n' }, ..];
        if (!isNumeralAlone || !Decide(Path.Input[0].Value.Fits(NumberType.Long)))
        {
            return null;
        }

        var value = Path.Input[0].Value;
        Path.Input = Path.Input.RemoveRange(0, Math.Min(2, Path.Input.Count));
        return value;
    }

    private Number? TakeCharacter()
    {
        if (Path.Input is not [{ IsNumeral: false, Literal: null } next, ..])
        {
            return null;
        }

        Path.Input = Path.Input.RemoveAt(0);
        return next.Value;
    }
}
