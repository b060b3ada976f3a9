using System.Text;

namespace AsmDsl.Generator.Emitting;

/// <summary>Writes indented C#, with a blank line between members.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;
    private bool isAtStartOfBlock = true;

    /// <summary>Text from the user's file, made safe for a one-line documentation comment.</summary>
    public static string Xml(string prose)
    {
        var safe = new StringBuilder();
        for (var i = 0; i < prose.Length; i++)
        {
            if (char.IsSurrogatePair(prose, i))
            {
                safe.Append(prose, i, 2);
                i++;
                continue;
            }

            safe.Append(prose[i] switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                var c when BreaksComment(c) => " ",
                var c => c.ToString(),
            });
        }

        return safe.ToString();
    }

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
            Line($"/// <summary>{(comments.Count == 0 ? otherwise : Xml(comments[0]))}</summary>");
            return;
        }

        Line("/// <summary>");
        foreach (var comment in comments)
        {
            Line($"/// {(comment.Length == 0 ? "<para/>" : Xml(comment))}");
        }

        Line("/// </summary>");
    }

    public void Summary(string xml) => Summary([], xml);

    public override string ToString() => text.ToString();

    /// <summary>Whether a character would end the line, or is not allowed in XML.</summary>
    private static bool BreaksComment(char c) => char.IsControl(c) || char.IsSurrogate(c) || c is '\u2028' or '\u2029' or >= '\uFFFE';
}
