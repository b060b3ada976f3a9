using AsmDsl.Assembling;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Mips;

/// <summary>GNU's <c>.set reorder</c>, under which the assembler puts a nop after each jump. An instance serves one file.</summary>
internal sealed class SlotFilling
{
    private readonly Stack<bool> pushed = new();
    private bool isOn;
    private bool endsInJump;

    public void Set(string option)
    {
        switch (option)
        {
            case "reorder": isOn = true; break;
            case "noreorder": isOn = false; break;
            case "push": pushed.Push(isOn); break;
            case "pop" when pushed.Count > 0: isOn = pushed.Pop(); break;
        }
    }

    /// <summary>Is told of a pseudo-instruction, and then of each instruction in it.</summary>
    public void Note(Form form) => endsInJump = isOn && form.Mnemonic is ['b' or 'j', ..] and not "break";

    public void Fill(Layout layout, in Statement statement)
    {
        if (endsInJump)
        {
            layout.Add(new Statement(layout.Machine.Instructions.Find("nop")![0], [], statement.Span));
        }
    }
}
