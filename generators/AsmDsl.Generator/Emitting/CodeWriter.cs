using System.Text;
using AsmDsl.MachineGenerator;

namespace AsmDsl.Generator.Emitting;

/// <summary>Writes indented C#, with a blank line between members.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;
    private bool isAtStartOfBlock = true;

    public void Line(string line)
    {
        text.Append(' ', depth * 4).Append(line).Append('\n');
        isAtStartOfBlock = false;
    }

    public void Directive(string line) => text.Append(line).Append('\n');

    /// <summary>Leaves a blank line, unless nothing has been written in this block yet.</summary>
    public void Gap()
    {
        if (!isAtStartOfBlock)
        {
            text.Append('\n');
        }
    }

    public void Open(string header)
    {
        Line(header);
        Line("{");
        depth++;
        isAtStartOfBlock = true;
    }

    public void Close()
    {
        depth--;
        Line("}");
    }

    /// <summary>Starts a member with its documentation: the user's comments, or if there are none, some XML of our own.</summary>
    public void Summary(IReadOnlyList<string> comments, string otherwise)
    {
        Gap();
        if (comments.Count <= 1)
        {
            Line($"/// <summary>{(comments.Count == 0 ? otherwise : CodeFile.Xml(comments[0]))}</summary>");
            return;
        }

        Line("/// <summary>");
        foreach (var comment in comments)
        {
            Line($"/// {(comment.Length == 0 ? "<para/>" : CodeFile.Xml(comment))}");
        }

        Line("/// </summary>");
    }

    public void Summary(string xml) => Summary([], xml);

    public override string ToString() => text.ToString();
}
