using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Text.Json;
using System.Text.Json.Nodes;
using AsmDsl.Cli;
using AsmDsl.Editing.Transport;

namespace AsmDsl.Tests.Editing.Adapter;

/// <summary>An editor with a folder of its own, which talks to <c>asmdsl dap</c> in the protocol.</summary>
internal sealed class TestDebugClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly BlockingCollection<JsonNode> inbox = [];
    private readonly List<JsonNode> unread = [];
    private readonly List<JsonNode> printed = [];
    private readonly Stream toAdapter;
    private readonly Task<int> adapter;
    private int count;

    public TestDebugClient()
    {
        var requests = new Pipe();
        var answers = new Pipe();
        toAdapter = requests.Writer.AsStream();
        Wire = new FramedStream(answers.Reader.AsStream(), toAdapter);
        adapter = Task.Factory.StartNew(RunTool, TaskCreationOptions.LongRunning);
        new Thread(Listen) { IsBackground = true }.Start();
        Ask("initialize", new { adapterID = "asmdsl" });

        int RunTool()
        {
            var terminal = new Terminal(Open(requests.Reader.AsStream()), Open(answers.Writer.AsStream()), Open(Stream.Null));
            var status = Tool.Run(["dap"], terminal);
            answers.Writer.Complete();
            return status;
        }

        static Channel Open(Stream stream) => new(() => stream, () => false);
    }

    public Support.Workspace Folder { get; } = new();

    public FramedStream Wire { get; }

    public string Program { get; private set; } = string.Empty;

    public JsonArray Frames => Ask("stackTrace", new { threadId = 1 })["stackFrames"]!.AsArray();

    public int Line => (int)Frames[0]!["line"]!;

    public string Printed(string category = "stdout") =>
        string.Concat(printed.Where(body => (string?)body["category"] == category).Select(body => (string?)body["output"]));

    /// <summary>Saves a program and asks for it to be launched, and gives the whole response.</summary>
    public JsonNode TryLaunch(string text, object? arguments = null)
    {
        Folder.Write("p.asm", text);
        Program = Folder.PathOf("p.asm");
        var launch = JsonSerializer.SerializeToNode(arguments ?? new { })!;
        launch["program"] = Program;
        return Send("launch", launch);
    }

    public void Launch(string text, object? arguments = null)
    {
        BodyOf(TryLaunch(text, arguments));
        Event("initialized");
    }

    public JsonNode Send(string command, object? arguments = null)
    {
        var seq = ++count;
        Wire.Write(JsonSerializer.SerializeToUtf8Bytes(new { seq, type = "request", command, arguments }));
        var response = Wait(message => (int?)message["request_seq"] == seq);
        Assert.DoesNotContain("the debugger has failed", (string?)response["message"] ?? string.Empty);
        return response;
    }

    public JsonNode Ask(string command, object? arguments = null) => BodyOf(Send(command, arguments));

    public JsonNode Event(string name) => Wait(message => (string?)message["event"] == name)["body"] ?? new JsonObject();

    public void AwaitConsole(string text) => Wait(message => ((string?)message["body"]?["output"])?.Contains(text) == true);

    /// <summary>Moves the program, and gives the reason that it stopped for, or <c>exited</c> and its status.</summary>
    public string Move(string command, string? granularity = null)
    {
        Ask(command, new { threadId = 1, granularity });
        return Outcome();
    }

    public string Outcome()
    {
        var body = Wait(message => (string?)message["event"] is "stopped" or "exited")["body"]!;
        return (string?)body["reason"] ?? $"exited {body["exitCode"]}";
    }

    public JsonNode Break(int line, string? condition = null) =>
        Ask("setBreakpoints", new { source = new { path = Program }, breakpoints = new[] { new { line, condition } } })["breakpoints"]![0]!;

    public void ClearBreakpoints() => Ask("setBreakpoints", new { source = new { path = Program } });

    public string Evaluate(string expression) => (string)Ask("evaluate", new { expression, context = "watch" })["result"]!;

    public void Type(string expression) => Ask("evaluate", new { expression, context = "repl" });

    public int Scope(string name) =>
        (int)Ask("scopes", new { frameId = 1 })["scopes"]!.AsArray()
            .Single(scope => (string?)scope!["name"] == name)!["variablesReference"]!;

    public Dictionary<string, JsonNode> Variables(int variablesReference) =>
        Ask("variables", new { variablesReference })["variables"]!.AsArray().ToDictionary(each => (string)each!["name"]!, each => each!);

    public void Dispose()
    {
        toAdapter.Dispose();
        Assert.Equal(0, adapter.WaitAsync(Patience).GetAwaiter().GetResult());
        Folder.Dispose();
    }

    private static JsonNode BodyOf(JsonNode response)
    {
        Assert.True((bool)response["success"]!, (string?)response["message"]);
        return response["body"] ?? new JsonObject();
    }

    private JsonNode Wait(Predicate<JsonNode> matches)
    {
        JsonNode? found;
        while ((found = unread.Find(matches)) is null)
        {
            Assert.True(inbox.TryTake(out var message, Patience), $"no such message came after: {Printed("console")}{Printed("stderr")}");
            unread.Add(message);
            if ((string?)message["event"] == "output")
            {
                printed.Add(message["body"]!);
            }
        }

        unread.Remove(found);
        return found;
    }

    private void Listen()
    {
        while (Wire.Read() is { } body)
        {
            inbox.Add(JsonNode.Parse(body)!);
        }

        inbox.CompleteAdding();
    }
}
