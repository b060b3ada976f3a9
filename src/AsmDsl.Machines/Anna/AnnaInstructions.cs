using AsmDsl.Assembling;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Anna;

/// <summary>The instruction table of ANNA 2.0, and what ANNA+ adds to it.</summary>
internal sealed class AnnaInstructions(InstructionSet set, RegisterClass registers, bool isPlus)
{
    public const int ReturnRegister = 5;

    private const string Halt = "0011 000 000000000";

    private static readonly FaultSite ZeroDivisor = new(FaultKind.DivideByZero, _ => "the divisor is zero");

    private static readonly Service In = new("in", (machine, _, _) =>
    {
        machine.Host.Prompt("Enter a number: ");
        return machine.Host.ReadDecimalOrHex(16);
    })
    { Model = new(ServiceAction.ReadsInteger) };

    private readonly RegisterOperand rd = new("rd", 3, registers, "the destination register");
    private readonly RegisterOperand rs = new("rs", 3, registers, "the register to read");
    private readonly RegisterOperand rs1 = new("rs1", 3, registers, "the first source register");
    private readonly RegisterOperand rs2 = new("rs2", 3, registers, "the second source register");
    private readonly RegisterOperand baseRegister = new("baseRegister", 3, registers, "the register that holds the base address");
    private readonly RegisterOperand link = new("link", 3, registers, "the register for the return address, or r0 for none");
    private readonly AnnaImmediate imm6 = new();
    private readonly AnnaTarget target = new();
    private readonly AnnaWord word = new(16, 0, isPlus);

    public void Add()
    {
        Compute("add", "000", "Adds two registers.", (a, b) => a + b);
        Compute("sub", "001", "Subtracts the second register from the first.", (a, b) => a - b);
        Compute("and", "010", "Takes the bitwise and of two registers.", (a, b) => a & b);
        Compute("or", "011", "Takes the bitwise or of two registers.", (a, b) => a | b);
        set.Instruction("not", $"{rd} {rs}", $"0000 {rd} {rs} --- 100", "Flips every bit.", e => e[rd] = ~e[rs]);
        set.Instruction("jalr", $"{rs} {link}", $"0001 {rs} {link} ------",
            "Jumps to the address in a register, and keeps the return address in another.", JumpAndLink);
        set.Instruction("in", $"{rd}", $"0010 {rd} ---------", "Reads a number.", e => e[rd] = e.Call(In, resultWidth: 16));

        var output = NumberOutput("out", "\n");
        var outFunction = isPlus ? "000" : "---";
        set.Instruction("out", $"{rs}", $"0011 {rs} ------ {outFunction}", "Writes a number on a line, or with r0 stops the machine.",
            e => e.If(e.IndexOf(rs) == 0 ? Value.True : Value.False, () => e.Halt(), () => e.Call(output, e[rs])));

        set.Instruction("addi", $"{rd} {rs} {imm6}", $"0100 {rd} {rs} {imm6}", "Adds a constant.", e => e[rd] = e[rs] + e[imm6]);
        set.Instruction("shf", $"{rd} {rs} {imm6}", $"0101 {rd} {rs} {imm6}",
            "Shifts left, or by a negative count right, bringing in zeros.", Shift);
        set.Instruction("lw", $"{rd} {baseRegister} {imm6}", $"0110 {rd} {baseRegister} {imm6}",
            "Loads the word at a register plus an offset.", e => e[rd] = e.Load(set.Space, e[baseRegister] + e[imm6]));
        set.Instruction("sw", $"{rs} {baseRegister} {imm6}", $"0111 {rs} {baseRegister} {imm6}",
            "Stores a word at a register plus an offset.", e => e.Store(set.Space, e[baseRegister] + e[imm6], e[rs]));

        var low = new AnnaWord(width: 8, lowBit: 0, isPlus);
        var high = new AnnaWord(width: 8, lowBit: 8, isPlus);
        set.Instruction("lli", $"{rd} {low}", $"1000 {rd} - {low}",
            "Loads the low byte of a value, extended with its sign.", e => e[rd] = e[low]);
        set.Instruction("lui", $"{rd} {high}", $"1001 {rd} - {high}",
            "Loads the high byte of a value, and keeps the register's low byte.", e => e[rd] = e[high] | (e[rd] & 0xFF));

        var zero = Value.Of(0, 16);
        Branch("beq", "1010", "zero", value => value.IsZero);
        Branch("bne", "1011", "not zero", value => !value.IsZero);
        Branch("bgt", "1100", "greater than zero", zero.LessSigned);
        Branch("bge", "1101", "zero or more", value => !value.IsNegative);
        Branch("blt", "1110", "less than zero", value => value.IsNegative);
        Branch("ble", "1111", "zero or less", value => !zero.LessSigned(value));

        set.Directive(".fill", $"{word}", "Emits one word.", (layout, s) => layout.EmitValue(word, s[word]));
        if (isPlus)
        {
            AddPlusInstructions();
            AddPseudoOps();
            AddPlusDirectives();
        }

        set.Alias(".halt", "", Halt, "Stops the machine.").Preferred();
    }

    private static Service Output(string name, Action<IMachineState, ulong> write, ServiceModel? model = null) =>
        new(name, (machine, value, _) =>
        {
            write(machine, value);
            return 0;
        })
        { Model = model };

    private static Service NumberOutput(string name, string suffix) => Output(
        name,
        (machine, value) => machine.Host.Write(Numerals.Decimal((short)value) + suffix),
        new ServiceModel(ServiceAction.WritesInteger, Suffix: suffix));

    private static void StartAt(Layout layout, Argument address) =>
        layout.StartSection("code", SectionKind.Code, layout.Constant(address, 0, 0xFFFF, "address"));

    private void AddPlusInstructions()
    {
        Compute("mul", "101", "Multiplies two registers (ANNA+).", (a, b) => a * b);
        Divide("div", "110", "Divides the first register by the second, rounding towards zero (ANNA+).", (a, b) => a.DivideSigned(b));
        Divide("mod", "111", "Takes the remainder, which has the sign of the first register (ANNA+).", (a, b) => a.RemainderSigned(b));

        var text = Output("outs", (machine, address) => machine.WriteString(set.Space, address));
        var number = NumberOutput("outn", string.Empty);
        set.Instruction("outs", $"{rs}", $"0011 {rs} ------ 001",
            "Writes the string at the address in a register (ANNA+).", e => e.Call(text, e[rs]));
        set.Instruction("outn", $"{rs}", $"0011 {rs} ------ 010",
            "Writes a number with no line end (ANNA+).", e => e.Call(number, e[rs]));
    }

    private void AddPseudoOps()
    {
        set.Alias("halt", "", Halt, "Stops the machine.").Preferred().TextOnly();
        set.Alias("mov", $"{rd} {rs}", $"0000 {rd} {rs} 000 000", "Copies a register (ANNA+).").Preferred();
        set.Alias("jmp", $"{rs}", $"0001 {rs} 000 000000", "Jumps to the address in a register (ANNA+).").Preferred();
        set.Alias("br", $"{target}", $"1010 000 0 {target}", "Always branches (ANNA+).").Preferred();
        set.Alias("lw", $"{rd} {baseRegister}", $"0110 {rd} {baseRegister} 000000", "Loads the word at the address in a register (ANNA+).");
        set.Alias("sw", $"{rs} {baseRegister}", $"0111 {rs} {baseRegister} 000000", "Stores a word at the address in a register (ANNA+).");

        var stack = new RegisterOperand("stack", 3, registers, "the stack pointer");
        set.Synthetic("lwi", $"{rd} {word}", $"lli {rd} {word}; lui {rd} {word}",
            "Loads a 16-bit value, always in two words (ANNA+).");
        set.Synthetic("push", $"{stack} {rs}", $"sw {rs} {stack} 0; addi {stack} {stack} -1",
            "Stores at the stack pointer, and moves it down (ANNA+).");
        set.Synthetic("pop", $"{stack} {rd}", $"addi {stack} {stack} 1; lw {rd} {stack} 0",
            "Moves the stack pointer up, and loads from there (ANNA+).");
    }

    private void AddPlusDirectives()
    {
        var words = new ListOperand("values", word);
        var text = new StringOperand("text", "the characters");
        var description = new RestOperand("description");
        var name = new LineLabelOperand("name", "the symbol");
        var address = ValueOperand.Any("address", "the address");

        set.Directive(".fill", $"{words}", "Emits several words (ANNA+).",
            (layout, s) => s[words].Items.ForEach(item => layout.EmitValue(word, item)));
        set.Directive(".cstr", $"{text}", "Emits a word for each character, and then a zero (ANNA+).",
            (layout, s) => layout.EmitBytes([.. s[text].Bytes, 0]));
        set.Directive(".frame", $"{description}", "Describes a frame to a debugger, and emits nothing.", (_, _) => { }).TextOnly();
        set.Directive(".def", $"{name}{word}", "Gives a name to a value (ANNA+).", (layout, s) =>
        {
            // Programs that are pasted together from parts often repeat a constant.
            var isRepeat = layout.Symbols.Find(s[name].Name)?.Value is NumberExpr earlier && earlier.Value == s[word].Number;
            if (!isRepeat)
            {
                layout.Symbols.Define(s[name].Name, s[word].Value, s[name].Span);
            }
        });

        // A label on the line names the new address, not the old.
        set.Directive(".org", $"{name}{address}", "Continues at an address, and names it.", (layout, s) =>
        {
            StartAt(layout, s[address]);
            layout.DefineLabel(s[name].Name, s[name].Span);
        }).TextOnly();
        set.Directive(".org", $"{address}", "Continues at an address (ANNA+).", (layout, s) => StartAt(layout, s[address]));
    }

    private void ThreeRegisters(string mnemonic, string function, string summary, Action<InstructionBuilder> meaning) =>
        set.Instruction(mnemonic, $"{rd} {rs1} {rs2}", $"0000 {rd} {rs1} {rs2} {function}", summary, meaning);

    private void Compute(string mnemonic, string function, string summary, Func<Value, Value, Value> result) =>
        ThreeRegisters(mnemonic, function, summary, e => e[rd] = result(e[rs1], e[rs2]));

    private void Divide(string mnemonic, string function, string summary, Func<Value, Value, Value> result) =>
        ThreeRegisters(mnemonic, function, summary, e =>
        {
            e.FaultIf(e[rs2].IsZero, ZeroDivisor);
            e[rd] = result(e[rs1], e[rs2]);
        });

    private void Branch(string mnemonic, string opcode, string when, Func<Value, Value> holds) =>
        set.Instruction(mnemonic, $"{rs} {target}", $"{opcode} {rs} - {target}", $"Branches if a register is {when}.",
            e => e.BranchIf(holds(e[rs]), e[target]));

    private void Shift(InstructionBuilder e)
    {
        var count = e.NumberOf(imm6);
        e[rd] = count > 0 ? e[rs] << count : e[rs] >>> -count;
    }

    /// <summary>The one instruction is a call, a return or a plain jump, as its registers say.</summary>
    private void JumpAndLink(InstructionBuilder e)
    {
        var address = e[rs];
        e[link] = e.Next;
        if (e.IndexOf(link) != 0)
        {
            e.CallRoutine(address);
        }
        else if (e.IndexOf(rs) == ReturnRegister)
        {
            e.Return(address);
        }
        else
        {
            e.Branch(address);
        }
    }
}
