using AsmDsl.Debugging;
using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands about the program's input and output.</summary>
internal static class StreamCommands
{
    public static void Input(DebugContext context, Arguments arguments)
    {
        switch (arguments.Text)
        {
            case "":
                context.Console.WriteLine($"unread input: {ValueFormatter.Quote(context.Debugger.Streams.Input.Unread)}");
                break;
            case ['"', .. var quoted, '"']:
                context.Debugger.AddInput(quoted);
                break;
            default:
                context.Debugger.AddInput(arguments.Text);
                break;
        }
    }

    public static void Retype(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        context.Debugger.DropUnreadInput();
    }

    public static void Output(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        context.Console.WriteLine(Host.Decode(context.Debugger.Streams.Written) switch
        {
            "" => "The program has written nothing.",
            [.. var lines, '\n'] => lines,
            var text => text,
        });
    }
}
