using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>What the parts of the instruction table are written with.</summary>
internal abstract class MipsTable(MipsCard card)
{
    protected MipsCard Card { get; } = card;

    protected MipsCpu Cpu { get; } = card.Cpu;

    protected InstructionSet Set { get; } = card.Set;

    protected RegisterOperand Rd { get; } = card.Rd;

    protected RegisterOperand Rs { get; } = card.Rs;

    protected RegisterOperand Rt { get; } = card.Rt;

    protected ValueOperand Word { get; } = card.Word;

    public abstract void Add();

    protected Form Real(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
        Card.Real[mnemonic] = Set.Instruction(mnemonic, syntax, pattern, summary, meaning);

    /// <summary>Adds a pseudo-instruction. It is given its arguments in the order in which they are written.</summary>
    protected Form Pseudo(string mnemonic, Syntax syntax, string summary, Action<Emitter, Argument[]> expand) =>
        Set.Synthetic(mnemonic, syntax, summary, (layout, statement) =>
        {
            Emitter emit = Card.IsMars ? new MarsEmitter(Card, layout, statement.Span) : new SpimEmitter(Card, layout, statement.Span);
            var arguments = new Argument[statement.Arguments.Length];
            for (var i = 0; i < arguments.Length; i++)
            {
                arguments[i] = emit.Check(mnemonic, statement.Form.Holes[i], statement.Arguments[i]);
            }

            expand(emit, arguments);
        });

    /// <summary>Adds a pseudo-instruction whose last operand is a register or a constant.</summary>
    protected void Ternary(string mnemonic, string summary, Action<Emitter, Argument, Argument, Argument> expand)
    {
        Pseudo(mnemonic, $"{Rd}, {Rs}, {Rt}", summary, (emit, a) => expand(emit, a[0], a[1], a[2]));
        Pseudo(mnemonic, $"{Rd}, {Rs}, {Word}", summary, (emit, a) => expand(emit, a[0], a[1], a[2]));
    }

    /// <summary>Adds a pseudo-instruction with a constant, and its short form in which the destination is the source too.</summary>
    protected void WithConstant(string mnemonic, string summary, Action<Emitter, Argument, Argument, Argument> expand)
    {
        Pseudo(mnemonic, $"{Rd}, {Rs}, {Word}", summary, (emit, a) => expand(emit, a[0], a[1], a[2]));
        Pseudo(mnemonic, $"{Rd}, {Word}", summary, (emit, a) => expand(emit, a[0], a[0], a[1])).TextOnly();
    }

    /// <summary>Adds a load or store: the form that takes any address, and the real instruction behind it.</summary>
    protected void Access(string mnemonic, int opcode, RegisterOperand register, string summary, Action<InstructionBuilder, Value> meaning)
    {
        var offset = Card.Offset;
        var from = Card.Base;
        Pseudo(mnemonic, $"{register}, {Card.Address}", summary, (emit, a) => emit.Access(mnemonic, a[0], emit.PartsOf(a[1])));
        Real(mnemonic, $"{register}, {offset}({from})", $"{opcode:6} {from} {register} {offset}", summary, e =>
            meaning(e, e[from] + e[offset])).TextOnly();
    }
}
