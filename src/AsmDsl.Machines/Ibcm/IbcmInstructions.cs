using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>IBCM's instruction table.</summary>
internal sealed class IbcmInstructions(InstructionSet set, Register a)
{
    private static readonly FaultSite PastTheEnd =
        new(FaultKind.InvalidAddress, _ => "the program ran past FFF, the last address; end it with halt");

    private readonly ValueOperand address =
        new("address", 12, 0, 0xFFF, "12-bit address") { IsAddress = true, Advice = "numbers are hex, and the last address is FFF" };
    private readonly ValueOperand count = new IbcmCount();

    public void Add()
    {
        set.Instruction("halt", "", "0000 ------------", "Stops the machine.", e => e.Halt());
        Input("readH", "00", "Reads a hex word into the accumulator.", "Enter a hex word: ", host => host.ReadHex(16));
        Input("readC", "01", "Reads a character into the accumulator.", "Enter a character: ", ReadCharacter);
        Output("printH", "10", "Writes the accumulator as four hex digits on a line.",
            (host, word) => host.Write(Numerals.Hex(word, 4).ToLowerInvariant()));
        Output("printC", "11", "Writes the accumulator's low byte as a character on a line.",
            (host, word) => host.Write((byte)word), new ServiceModel(ServiceAction.WritesByte, Suffix: "\n"));

        Shift("shiftL", "00", "Shifts the accumulator left.", (word, n) => word << n);
        Shift("shiftR", "01", "Shifts the accumulator right, bringing in zeros.", (word, n) => word >>> n);
        Shift("rotL", "10", "Rotates the accumulator left.", (word, n) => (word << n) | (word >>> (16 - n)));
        Shift("rotR", "11", "Rotates the accumulator right.", (word, n) => (word >>> n) | (word << (16 - n)));

        Compute("load", "0011", "Loads the accumulator from memory.", (_, word) => word);
        Plain("store", $"{address}", $"0100 {address}", "Stores the accumulator in memory.", e => e.Store(set.Space, e[address], e[a]));
        Compute("add", "0101", "Adds a word of memory to the accumulator.", (held, word) => held + word);
        Compute("sub", "0110", "Subtracts a word of memory from the accumulator.", (held, word) => held - word);
        Compute("and", "0111", "Takes the bitwise and of the accumulator and a word of memory.", (held, word) => held & word);
        Compute("or", "1000", "Takes the bitwise or of the accumulator and a word of memory.", (held, word) => held | word);
        Compute("xor", "1001", "Takes the exclusive or of the accumulator and a word of memory.", (held, word) => held ^ word);
        Plain("not", "", "1010 ------------", "Flips every bit of the accumulator.", e => e[a] = ~e[a]);
        Plain("nop", "", "1011 ------------", "Does nothing. It often holds the place of an instruction that the program builds.",
            _ => { });

        Jump("jmp", "1100", "Jumps.", _ => Value.True);
        Jump("jmpe", "1101", "Jumps if the accumulator is zero.", e => e[a].IsZero);
        Jump("jmpl", "1110", "Jumps if the accumulator is negative.", e => e[a].IsNegative);
        set.Instruction("brl", $"{address}", $"1111 {address}", "Calls a routine, with the return address in the accumulator.", e =>
        {
            e[a] = e.Here + 1;
            e.CallRoutine(e[address]);
        });

        var value = new ValueOperand("value", 16, short.MinValue, ushort.MaxValue, "16-bit word")
        {
            Advice = "numbers are hex, from -8000 to FFFF",
        };
        set.Directive("dw", "", "Emits a word of zero.", (layout, _) => layout.EmitBits(0));
        set.Directive("dw", $"{value}", "Emits one word.", (layout, s) => layout.EmitValue(value, s[value]));
    }

    private static ulong ReadCharacter(IHost host)
    {
        while (host.Peek() is '\r' or '\n')
        {
            host.Read();
        }

        return host.ReadRequired();
    }

    /// <summary>The address after FFF wraps to zero, but a program may not go on there.</summary>
    private static void FaultPastTheEnd(InstructionBuilder e, Value fallsThrough) => e.FaultIf(e.Next.IsZero & fallsThrough, PastTheEnd);

    private void Plain(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
        set.Instruction(mnemonic, syntax, pattern, summary, e =>
        {
            meaning(e);
            FaultPastTheEnd(e, fallsThrough: Value.True);
        });

    private void Compute(string mnemonic, string opcode, string summary, Func<Value, Value, Value> result) =>
        Plain(mnemonic, $"{address}", $"{opcode} {address}", summary, e => e[a] = result(e[a], e.Load(set.Space, e[address])));

    private void Shift(string mnemonic, string kind, string summary, Func<Value, Value, Value> result) =>
        Plain(mnemonic, $"{count}", $"0010 {kind} ------ {count}", summary, e => e[a] = result(e[a], e[count]));

    private void Jump(string mnemonic, string opcode, string summary, Func<InstructionBuilder, Value> condition) =>
        set.Instruction(mnemonic, $"{address}", $"{opcode} {address}", summary, e =>
        {
            var taken = condition(e);
            FaultPastTheEnd(e, fallsThrough: !taken);
            e.BranchIf(taken, e[address]);
        });

    private void Input(string mnemonic, string kind, string summary, string prompt, Func<IHost, ulong> read)
    {
        var service = new Service(mnemonic, (machine, _, _) =>
        {
            machine.Host.Prompt(prompt);
            return read(machine.Host);
        });
        Plain(mnemonic, "", $"0001 {kind} ----------", summary, e => e[a] = e.Call(service, resultWidth: 16));
    }

    private void Output(string mnemonic, string kind, string summary, Action<IHost, ulong> write, ServiceModel? model = null)
    {
        var service = new Service(mnemonic, (machine, word, _) =>
        {
            write(machine.Host, word);
            machine.Host.Write((byte)'\n');
            return 0;
        })
        { Model = model };
        Plain(mnemonic, "", $"0001 {kind} ----------", summary, e => e.Call(service, e[a]));
    }
}
