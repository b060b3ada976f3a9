using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>The state of one meaning while it is recorded in the IR.</summary>
/// <remarks>
/// Jumps are held back until <see cref="Finish"/>, so that the program counter can be read and written like any register. Of those that
/// are taken, the last one counts.
/// </remarks>
internal sealed class Frame
{
    private readonly List<PendingJump> jumps = [];
    private readonly List<(Register Register, Value Value)> droppedWrites = [];

    /// <summary>A frame outside any instruction, in which <c>here</c>, <c>next</c> and <c>pc</c> all start as one address.</summary>
    public Frame(IrBuilder builder, Value address)
    {
        Builder = builder;
        Here = Next = Counter = address.Resize(Bits.MaxWidth);
    }

    /// <param name="builder">The instruction.</param>
    /// <param name="countsWords">Whether the program counter passes a mode's extra words only when that mode is located.</param>
    public Frame(InstructionBuilder builder, bool countsWords)
    {
        var instruction = builder.Instruction;
        var set = instruction.Instructions;
        var afterFixedPart = (instruction.Address + (ulong)(instruction.Form.Pattern!.Width / set.CellBits)) & set.Space.AddressMask;
        Builder = builder;
        CountsWords = countsWords;
        Here = Value.Of(instruction.Address, Bits.MaxWidth);
        Next = Value.Of(instruction.NextAddress, Bits.MaxWidth);
        Counter = countsWords ? Value.Of(afterFixedPart, Bits.MaxWidth) : Next;
        builder.Context = this;
    }

    public IrBuilder Builder { get; }

    /// <summary>The builder, for the expressions that only an instruction can have.</summary>
    public InstructionBuilder Instruction => (InstructionBuilder)Builder;

    public Value Here { get; }

    public Value Next { get; }

    /// <summary>The program counter as the meaning sees it at this point, as a number.</summary>
    public Value Counter { get; private set; }

    /// <summary>The locals and the located operands of the instruction, or of the mode whose meaning is running.</summary>
    public Dictionary<object, Location> Locals { get; private set; } = [];

    private bool CountsWords { get; }

    /// <summary>What an operand with modes stands for. The steps of its mode are recorded only the first time.</summary>
    public Location Locate(ModeOperand operand)
    {
        if (Locals.TryGetValue(operand, out var location))
        {
            return location;
        }

        if (CountsWords)
        {
            Counter += (Instruction.ModeOf(operand).Pattern!.Width - operand.Width) / Instruction.Instruction.Instructions.CellBits;
        }

        var outer = Locals;
        Locals = [];
        location = Instruction.Locate(operand);
        Locals = outer;
        return Locals[operand] = location;
    }

    public void Write(Register register, Value value)
    {
        if (register.Role == RegisterRole.Zero)
        {
            droppedWrites.Add((register, value));
        }
        else
        {
            Builder[register] = value;
        }
    }

    public void Jump(Value target, TransferKind kind)
    {
        jumps.Add(new PendingJump(Builder.Guard, target, kind));
        Counter = Builder.Guard.Select(target.Resize(Bits.MaxWidth), Counter);
    }

    public void Finish()
    {
        // A link that goes to the zero register is how a plain jump is written, so only other lost results are shown to the analysis.
        if (jumps.Count == 0)
        {
            droppedWrites.ForEach(write => Builder[write.Register] = write.Value);
        }

        var isOverruled = Value.False;
        for (var i = jumps.Count - 1; i >= 0; i--)
        {
            var jump = jumps[i];
            Builder.If(jump.Guard & !isOverruled, () => Record(jump));
            isOverruled |= jump.Guard;
        }
    }

    private void Record(PendingJump jump)
    {
        switch (Builder as InstructionBuilder, jump.Kind)
        {
            case (null, _):
                Builder.Jump(jump.Target, new Transfer(TransferKind.Branch, IsDelayed: false));
                break;
            case (var instruction, TransferKind.Call):
                instruction.CallRoutine(jump.Target);
                break;
            case (var instruction, TransferKind.Return):
                instruction.Return(jump.Target);
                break;
            case (var instruction, _):
                instruction.Branch(jump.Target);
                break;
        }
    }

    private sealed record PendingJump(Value Guard, Value Target, TransferKind Kind);
}
