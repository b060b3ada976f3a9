using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AsmDsl.Editing.Language;
using AsmDsl.Editing.Transport;

namespace AsmDsl.Tests.Editing.Language;

/// <summary>
/// An editor with a folder of its own, which talks to a server in the protocol. A failure that the server logs fails the test.
/// </summary>
internal sealed class TestEditor : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Support.Workspace folder = new();
    private readonly Stream toServer;
    private readonly FramedStream wire;
    private readonly BlockingCollection<JsonNode> inbox = [];
    private readonly Dictionary<string, string> texts = [];
    private readonly Dictionary<string, JsonArray> diagnostics = [];
    private readonly Task<int> server;
    private int count;

    public TestEditor(string? machine = null)
    {
        var requests = new Pipe();
        var answers = new Pipe();
        toServer = requests.Writer.AsStream();
        wire = new FramedStream(answers.Reader.AsStream(), toServer);
        server = Task.Factory.StartNew(Serve, TaskCreationOptions.LongRunning);
        new Thread(Listen) { IsBackground = true }.Start();
        Request("initialize", new { capabilities = new { }, initializationOptions = new { machine } });
        Notify("initialized", new { });

        int Serve()
        {
            var status = LanguageServer.Run(requests.Reader.AsStream(), answers.Writer.AsStream());
            answers.Writer.Complete();
            return status;
        }
    }

    public List<JsonNode> Notifications { get; } = [];

    public int ExitStatus => server.WaitAsync(Patience).GetAwaiter().GetResult();

    /// <summary>Applies the edits of one file, counting lines and UTF-16 units by itself.</summary>
    public static string Apply(string text, JsonNode? edits)
    {
        var changes = (edits?.AsArray() ?? []).Select(edit => (Range: edit!["range"]!, Text: (string)edit["newText"]!))
            .Select(edit => (Start: OffsetOf(text, edit.Range["start"]!), End: OffsetOf(text, edit.Range["end"]!), edit.Text));
        return changes.OrderByDescending(change => change.Start).Aggregate(text, (old, change) => old[..change.Start] + change.Text + old[change.End..]);
    }

    public static object PositionOf(string text, int offset)
    {
        var lines = Regex.Split(text[..offset], "\r\n|\r|\n");
        return new { line = lines.Length - 1, character = lines[^1].Length };
    }

    public string UriOf(string name) =>
        new Uri(folder.Folder).AbsoluteUri + "/" + string.Join('/', name.Split('/').Select(Uri.EscapeDataString));

    public void Save(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(name))!);
        folder.Write(name, text);
        texts[name] = text;
    }

    /// <summary>Opens a file with text that is not saved, and gives its diagnostics.</summary>
    public List<string> Open(string name, string text)
    {
        texts[name] = text;
        Notify("textDocument/didOpen", new { textDocument = new { uri = UriOf(name), languageId = "asm", version = 1, text } });
        return Diagnostics(name);
    }

    /// <summary>Replaces the first occurrence of some text, as an incremental change.</summary>
    public List<string> Replace(string name, string old, string text)
    {
        var before = texts[name];
        var start = before.IndexOf(old, StringComparison.Ordinal);
        texts[name] = before[..start] + text + before[(start + old.Length)..];
        var range = new { start = PositionOf(before, start), end = PositionOf(before, start + old.Length) };
        var textDocument = new { uri = UriOf(name), version = ++count };
        Notify("textDocument/didChange", new { textDocument, contentChanges = new[] { new { range, text } } });
        return Diagnostics(name);
    }

    /// <summary>A file's diagnostics once the server has caught up, each as its code and its line from 1.</summary>
    public List<string> Diagnostics(string name) =>
        [.. Reports(name).Select(found => $"{found!["code"]} {(int)found["range"]!["start"]!["line"]! + 1}")];

    public JsonArray Reports(string name)
    {
        // The first request may get in before the refresh that an edit has queued, but the second cannot.
        Ask("asmdsl/machine", name);
        Ask("asmdsl/machine", name);
        return diagnostics.GetValueOrDefault(UriOf(name)) ?? [];
    }

    public JsonNode? Ask(string method, string name) => Request(method, new { textDocument = new { uri = UriOf(name) } });

    /// <summary>Asks at the place that a bar marks in some of the file's text.</summary>
    public JsonNode? At(string feature, string name, string marked) => Result(Answer(feature, name, OffsetOf(name, marked)));

    public JsonNode Answer(string feature, string name, int offset, string newName = "") => Exchange("textDocument/" + feature, new
    {
        textDocument = new { uri = UriOf(name) },
        position = PositionOf(texts[name], offset),
        range = new { start = PositionOf(texts[name], offset), end = PositionOf(texts[name], offset) },
        context = new { includeDeclaration = true },
        newName,
    });

    public string Hover(string name, string marked) => (string?)At("hover", name, marked)?["contents"]!["value"] ?? string.Empty;

    /// <summary>The answer to a request for places, each as its file and its line from 1.</summary>
    public List<string> Places(string feature, string name, string marked) =>
    [
        .. At(feature, name, marked)!.AsArray()
            .Select(place => $"{Path.GetFileName((string)place!["uri"]!)}:{(int)place["range"]!["start"]!["line"]! + 1}"),
    ];

    /// <summary>The text of every file after a rename, which is not carried out.</summary>
    public Dictionary<string, string> Rename(string name, string marked, string newName) =>
        TextsAfter(Result(Answer("rename", name, OffsetOf(name, marked), newName))!);

    public string? RefusalToRename(string name, string marked, string newName) =>
        (string?)Answer("rename", name, OffsetOf(name, marked), newName)["error"]?["message"];

    public Dictionary<string, string> TextsAfter(JsonNode edit) =>
        texts.ToDictionary(file => file.Key, file => Apply(file.Value, edit["changes"]![UriOf(file.Key)]));

    public void Notify(string method, object? parameters = null) => Send(new { jsonrpc = "2.0", method, @params = parameters });

    public JsonNode? Request(string method, object? parameters = null) => Result(Exchange(method, parameters));

    /// <summary>Sends a request, and gives the whole answer.</summary>
    public JsonNode Exchange(string method, object? parameters)
    {
        var id = ++count;
        Send(new { jsonrpc = "2.0", id, method, @params = parameters });
        while (true)
        {
            Assert.True(inbox.TryTake(out var message, Patience), $"no answer to {method}");
            if (message["method"] is null && (int?)message["id"] == id)
            {
                return message;
            }

            Take(message);
        }
    }

    public void SendBytes(string text) => toServer.Write(Encoding.UTF8.GetBytes(text));

    public void Dispose()
    {
        toServer.Dispose();
        _ = ExitStatus;
        folder.Dispose();
    }

    private static JsonNode? Result(JsonNode answer)
    {
        Assert.True(answer["error"] is null, answer.ToJsonString());
        return answer["result"];
    }

    private static int OffsetOf(string text, JsonNode position)
    {
        var line = (int)position["line"]!;
        var end = line == 0 ? null : Regex.Matches(text, "\r\n|\r|\n")[line - 1];
        return (end?.Index + end?.Length).GetValueOrDefault() + (int)position["character"]!;
    }

    private int OffsetOf(string name, string marked)
    {
        var start = texts[name].IndexOf(marked.Replace("|", string.Empty), StringComparison.Ordinal);
        Assert.True(start >= 0, $"{name} does not have {marked}");
        return start + marked.IndexOf('|');
    }

    private void Send(object message) => wire.Write(JsonSerializer.SerializeToUtf8Bytes(message));

    private void Take(JsonNode message)
    {
        Assert.True((string?)message["method"] != "window/logMessage", (string?)message["params"]?["message"]);
        Notifications.Add(message);
        if ((string?)message["method"] == "textDocument/publishDiagnostics")
        {
            diagnostics[(string)message["params"]!["uri"]!] = message["params"]!["diagnostics"]!.AsArray();
        }
    }

    private void Listen()
    {
        while (wire.Read() is { } body)
        {
            inbox.Add(JsonNode.Parse(body)!);
        }

        inbox.CompleteAdding();
    }
}
