using System.Text.RegularExpressions;
using AsmDsl.Describing;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>Damaged descriptions. Each is refused with located errors, or else is a machine on which every tool works.</summary>
public partial class DescriptionFuzzTests
{
    private static readonly string[] Scraps =
    [
        "", "", "0", "1", "2", "3", "7", "12", "31", "33", "63", "64", "4294967296", "0xFFFFFFFFFFFFFFFF", "-", "+", "*", "/", "<<", ">>",
        "<", "==", "&&", "~", "!", "(", ")", "[", "]", "{", ",", ":", ";", "|", "\"", "'", "\n", "\n    ", "\0", "é", "..", "pc", "next",
        "signed", "unsigned", "special", "ref", "skip", "halt", ", hidden", ", times 3", ", plus 1", ", literal", ", range 1 to 2",
        ", or number", "\ndelay slots\n", "\nword 64 bits\n", "\nword 5 bits\n",
    ];

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Described.Folder, "*.machine").Select(path => Path.GetFileNameWithoutExtension(path))];

    private static int Cases => 400 * (int.TryParse(Environment.GetEnvironmentVariable("ASMDSL_CASES"), out var factor) ? factor : 1);

    [Theory]
    [MemberData(nameof(Examples))]
    public void WhatIsAcceptedAssemblesDisassemblesAndRuns(string name)
    {
        var words = Word().Matches(Described.TextOf(name)).Select(word => word.Value).ToArray();
        var accepted = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            var text = Damage(words, random);
            var crash = Record.Exception(() => accepted += IsAccepted(text, random) ? 1 : 0);
            if (crash is not null)
            {
                Assert.Fail($"seed {seed}: {crash}\n{string.Join('\n', text.Split('\n').Except(string.Concat(words).Split('\n')))}");
            }
        }

        Assert.InRange(accepted, Cases / 20, Cases * 9 / 10);
    }

    /// <summary>Replaces a few words: by a scrap, or by a word of the same kind, which more often leaves something valid.</summary>
    private static string Damage(string[] original, Random random)
    {
        var words = (string[])original.Clone();
        for (var slips = random.Next(1, 3); slips > 0; slips--)
        {
            var at = random.Next(words.Length);
            var alike = Array.FindAll(original, word => KindOf(word) == KindOf(original[at]));
            words[at] = random.Next(3) == 0 ? Scraps[random.Next(Scraps.Length)] + " " : alike[random.Next(alike.Length)];
        }

        return string.Concat(words);

        static (bool, bool, bool) KindOf(string word) => (char.IsDigit(word[0]), char.IsLetter(word[0]), word[0] == '\n');
    }

    private static bool IsAccepted(string text, Random random)
    {
        var (machine, mistakes) = Described.Read(text);
        Assert.Equal(machine is null, mistakes.Count > 0);
        Assert.All(mistakes, mistake => Assert.True(mistake.Location is { Line: > 0, Path: "test.machine" }, mistake.ToString()));
        if (machine is null)
        {
            return false;
        }

        // Instructions that do not assemble where they stand are dropped, so that the rest can run.
        var lines = RandomStatements(machine, random).Where(line => !HasErrors(machine.Assemble(line))).ToList();
        var program = machine.Assemble(string.Join('\n', lines));
        if (!HasErrors(program) && program.Image.Entry is not null)
        {
            Disassembly.Of(program.Program);
            Assert.Equal(Outcome(program, Tiering.InterpretOnly), Outcome(program, Tiering.CompileAtOnce));
            Outcome(program, Tiering.InterpretOnly, isChecked: true);
        }

        return true;
    }

    private static bool HasErrors(Assembled program) => program.Diagnostics.Any(found => found.Severity == AssemblySeverity.Error);

    /// <summary>The text of random bits that decode, each of which is lifted too, and of each pseudo-instruction.</summary>
    private static IEnumerable<string> RandomStatements(DescribedMachine machine, Random random)
    {
        var set = machine.Instructions;
        foreach (var form in set.Executable.OrderBy(_ => random.Next()))
        {
            var bits = new BitString();
            foreach (var piece in form.Pattern!.Pieces)
            {
                bits.Write(piece.Offset, piece.Width, piece.Operand is null ? piece.Value : (ulong)random.Next(piece.Width < 7 ? 64 : 10));
            }

            if (new Decoder(set, Unit).Decode(0) is { } instruction)
            {
                instruction.Lift();
                yield return " " + new Disassembler(machine).Format(instruction);
            }

            ulong Unit(ulong address)
            {
                var offset = (int)address * set.CellBits;
                var unit = offset < bits.Length ? bits.Read(offset, set.UnitBits) : 2;
                return (set.Digits > 0 ? DecimalDigits.ValueOf(unit) ?? 0 : unit) & Bits.Mask(set.Space.WidthOf(set.UnitCells));
            }
        }

        foreach (var form in set.Forms.Where(form => form.Kind == FormKind.Synthetic))
        {
            yield return " " + form.WithMnemonic(string.Concat(form.Parts.Select(part => part.Operand switch
            {
                null => part.Text,
                RegisterOperand register => register.Class.Names[^1].Name,
                _ => "4",
            })));
        }
    }

    private static string Outcome(Assembled program, Tiering tier, bool isChecked = false)
    {
        var simulator = program.Load(new RunOptions { StepLimit = 200, Tiering = tier, Checked = isChecked });
        string ending;
        try
        {
            ending = simulator.Run("3 1 2").Output;
        }
        catch (MachineFaultException fault)
        {
            ending = $"{fault.Kind} at {fault.Address}";
        }

        return $"{ending}: {string.Join(' ', program.Image.Machine.Registers.All.Select(register => simulator.Processor[register]))}";
    }

    [GeneratedRegex(@"\n *|\w+ *|[^\w\n] *")]
    private static partial Regex Word();
}
