namespace AsmDsl.Machines.Shared.Libc;

/// <summary>One call of getopt or getopt_long, as glibc has them.</summary>
/// <remarks>
/// Words that are not options are <em>operands</em>. They are passed over, and then moved behind the options that followed them, so
/// that when the options run out they stand together from <c>optind</c> on. A <c>+</c> before the letters stops at the first operand
/// instead, and a <c>-</c> gives each operand as option 1.
/// </remarks>
internal sealed class CGetopt
{
    /// <summary>The library's own names for the four variables.</summary>
    public const string Storage = """
        .data; .global __optarg, __optind, __opterr, __optopt
        __optarg: .long 0; __optind: .long 1; __opterr: .long 1; __optopt: .long 63
        """;

    private const int End = -1, OperandCode = 1, Unknown = '?';
    private const int LongOptionBytes = 16, NoArgument = 0, RequiredArgument = 1;

    private readonly CCall c;
    private readonly int count;
    private readonly long argv;
    private readonly char ordering;
    private readonly string letters;
    private readonly long longOptions;
    private readonly long longIndex;
    private GetoptPlace place;
    private int index;

    private CGetopt(CCall call, bool hasLongOptions)
    {
        c = call;
        count = c.Int();
        argv = c.Word();
        letters = c.TextAt(c.Word());
        longOptions = hasLongOptions ? c.Word() : 0;
        longIndex = hasLongOptions ? c.Word() : 0;
        if (letters is ['+' or '-', ..])
        {
            ordering = letters[0];
            letters = letters.Substring(1);
        }
    }

    private bool IsQuiet => letters is [':', ..];

    private int MissingArgument => IsQuiet ? ':' : Unknown;

    public static CFunction[] Functions() =>
    [
        new("getopt", 3, c => new CGetopt(c, hasLongOptions: false).Run()) { Storage = Storage },
        new("getopt_long", 5, c => new CGetopt(c, hasLongOptions: true).Run()) { Storage = Storage },
    ];

    private static bool IsOption(string word) => word is ['-', _, ..];

    private long AddressOfWord(int number) => c.LoadWord(argv + (4L * number));

    private string WordAt(int number) => c.TextAt(AddressOfWord(number));

    private void Set(string variable, long value) => c.Store(c.AddressOf("__" + variable), value, 4);

    private int Run()
    {
        index = c.LoadInt(c.AddressOf("__optind"));
        place = c.Process.Getopt;

        // A program starts again by setting optind back.
        if (index <= 0 || index < place.FirstOperand + place.Operands)
        {
            index = Math.Max(index, 1);
            place = default;
        }

        Set("optarg", 0);
        var isInsideWord = place.Letter > 0 && index < count && place.Letter < WordAt(index).Length;
        var result = isInsideWord ? TakeLetter(place.Letter) : TakeWord();
        c.Process.Getopt = place;
        Set("optind", index);
        return result;
    }

    private int TakeWord()
    {
        place = place with { Letter = 0 };
        GatherOperands();
        for (; ordering == '\0' && index < count && !IsOption(WordAt(index)); index++)
        {
            place = place with { Operands = place.Operands + 1 };
        }

        if (index >= count)
        {
            return Finish();
        }

        var word = WordAt(index);
        if (word == "--")
        {
            index++;
            GatherOperands();
            return Finish();
        }

        if (IsOption(word))
        {
            return longOptions != 0 && word[1] == '-' ? TakeLongOption(word) : TakeLetter(1);
        }

        if (ordering == '+')
        {
            return End;
        }

        Set("optarg", AddressOfWord(index++));
        return OperandCode;
    }

    private int Finish()
    {
        index = place.FirstOperand;
        place = default;
        return End;
    }

    /// <summary>Moves the operands so far to just before <c>optind</c>.</summary>
    private void GatherOperands()
    {
        var (_, first, operands) = place;
        if (operands > 0 && index <= count)
        {
            var words = Enumerable.Range(first, index - first).Select(AddressOfWord).ToList();
            foreach (var word in words.Skip(operands).Concat(words.Take(operands)))
            {
                c.Store(argv + (4L * first++), word, 4);
            }
        }

        place = place with { FirstOperand = index - operands };
    }

    private int TakeLetter(int offset)
    {
        var address = AddressOfWord(index);
        var letter = (char)c[address + offset];
        var known = letter is ':' or ';' ? -1 : letters.IndexOf(letter);
        var colons = known < 0 ? 0 : letters.Skip(known + 1).TakeWhile(next => next == ':').Count();
        var endsWord = c[address + offset + 1] == 0;
        var leavesWord = endsWord || colons > 0;
        place = place with { Letter = leavesWord ? 0 : offset + 1 };
        index += leavesWord ? 1 : 0;
        if (known < 0)
        {
            return Complain(letter, $"invalid option -- '{letter}'", Unknown);
        }

        if (colons > 0 && !endsWord)
        {
            Set("optarg", address + offset + 1);
        }
        else if (colons == RequiredArgument && !TakeArgument())
        {
            return Complain(letter, $"option requires an argument -- '{letter}'", MissingArgument);
        }

        return letter;
    }

    private int TakeLongOption(string word)
    {
        var address = AddressOfWord(index++);
        var equals = word.IndexOf('=');
        var matches = FindLongOptions((equals < 0 ? word : word.Substring(0, equals)).Substring(2));
        if (matches is not [var option])
        {
            var names = string.Concat(matches.Select(match => $" '--{match.Name}'"));
            var message = matches is [] ? $"unrecognized option '{word}'" : $"option '{word}' is ambiguous; possibilities:{names}";
            return Complain(0, message, Unknown);
        }

        if (equals >= 0 && option.Argument == NoArgument)
        {
            return Complain(option.Value, $"option '--{option.Name}' doesn't allow an argument", Unknown);
        }

        if (equals >= 0)
        {
            Set("optarg", address + equals + 1);
        }
        else if (option.Argument == RequiredArgument && !TakeArgument())
        {
            return Complain(option.Value, $"option '--{option.Name}' requires an argument", MissingArgument);
        }

        if (longIndex != 0)
        {
            c.Store(longIndex, option.Index, 4);
        }

        if (option.Flag == 0)
        {
            return option.Value;
        }

        c.Store(option.Flag, option.Value, 4);
        return 0;
    }

    /// <summary>The option of that name, or else those that start with it and differ in their effect.</summary>
    private List<LongOption> FindLongOptions(string name)
    {
        var matches = new List<LongOption>();
        for (var at = longOptions; c.LoadWord(at) != 0; at += LongOptionBytes)
        {
            var number = (int)((at - longOptions) / LongOptionBytes);
            var option = new LongOption(number, c.TextAt(c.LoadWord(at)), c.LoadInt(at + 4), c.LoadWord(at + 8), c.LoadInt(at + 12));
            if (option.Name == name)
            {
                return [option];
            }

            var isSynonym = matches is [var first, ..] && first with { Index = number, Name = option.Name } == option;
            if (option.Name.StartsWith(name, StringComparison.Ordinal) && !isSynonym)
            {
                matches.Add(option);
            }
        }

        return matches;
    }

    /// <summary>Takes the next word as the option's argument, if there is one.</summary>
    private bool TakeArgument()
    {
        if (index >= count)
        {
            return false;
        }

        Set("optarg", AddressOfWord(index++));
        return true;
    }

    private int Complain(int option, string message, int result)
    {
        Set("optopt", option);
        if (!IsQuiet && c.LoadInt(c.AddressOf("__opterr")) != 0)
        {
            Array.ForEach(CStrings.Narrow($"{WordAt(0)}: {message}\n"), c.State.Host.WriteError);
        }

        return result;
    }

    private sealed record LongOption(int Index, string Name, int Argument, long Flag, int Value);
}
