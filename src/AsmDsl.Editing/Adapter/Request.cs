namespace AsmDsl.Editing.Adapter;

/// <summary>A request from the editor. It gets one answer.</summary>
internal sealed class Request(long number, string command, Fields arguments)
{
    public long Number => number;

    public string Command => command;

    public Fields Arguments => arguments;

    public bool IsAnswered { get; set; }
}
