namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's traps.</summary>
internal static class Wi11Manual
{
    public static MachineManual Instance { get; } = new()
    {
        Services = new()
        {
            ["OUT"] = "OUT, write the character in R0",
            ["PUTS"] = "PUTS, write the string at R0",
            ["IN"] = "IN, read a character to R0",
            ["HALT"] = "HALT, end the run",
            ["OUTN"] = "OUTN, write the number in R0",
            ["INN"] = "INN, read a number to R0",
            ["RND"] = "RND, put a random number in R0",
        },
    };
}
