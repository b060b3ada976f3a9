using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using AsmDsl.Debugging;
using AsmDsl.Editing.Transport;

namespace AsmDsl.Editing.Adapter;

/// <summary>The messages of the Debug Adapter Protocol. A thread of its own reads them; all else is for one other thread.</summary>
internal sealed class Connection
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    private readonly ConcurrentQueue<byte[]> inbox = new();
    private readonly object arrival = new();
    private readonly FramedStream wire;
    private volatile bool isClosed;
    private int sent;

    public Connection(Stream input, Stream output)
    {
        wire = new FramedStream(input, output);
        new Thread(Listen) { IsBackground = true }.Start();
    }

    /// <summary>Whether the editor has gone, and all that it sent has been taken.</summary>
    public bool HasEnded => isClosed && inbox.IsEmpty;

    /// <summary>The next request, or null if none comes in time. A message that is no request is passed over.</summary>
    public Request? Take(TimeSpan patience)
    {
        lock (arrival)
        {
            if (inbox.IsEmpty && !isClosed && patience != TimeSpan.Zero)
            {
                Monitor.Wait(arrival, patience);
            }
        }

        while (inbox.TryDequeue(out var body))
        {
            if (Parse(body) is { } request)
            {
                return request;
            }
        }

        return null;
    }

    public void Answer(Request request, object? body = null) => Respond(request, message: null, body);

    public void Refuse(Request request, string message)
    {
        // The format is a template, so the message goes in as a variable.
        var variables = new JsonObject { ["_message"] = message };
        var error = new { Id = 1, Format = "{_message}", Variables = variables, ShowUser = request.Command == "launch" };
        Respond(request, message, new { Error = error });
    }

    public void Raise(string name, object? body = null) => Send(new { Seq = ++sent, Type = "event", Event = name, Body = body });

    /// <summary>Writes to the debug console.</summary>
    public void Print(string text, string category = "console")
    {
        if (text.Length > 0)
        {
            Raise("output", new { Category = category, Output = text });
        }
    }

    private Request? Parse(byte[] body)
    {
        try
        {
            var message = new Fields(JsonElement.Parse(body));
            var number = message.Number("seq", 0, long.MaxValue) ?? 0;
            var arguments = new Fields(message["arguments"] ?? default);
            return message.Text("type") == "request" ? new Request(number, message.Text("command") ?? string.Empty, arguments) : null;
        }
        catch (Exception failure) when (failure is JsonException or DebuggerException or InvalidOperationException)
        {
            Print($"asmdsl: a message from the editor could not be read: {failure.Message}\n");
            return null;
        }
    }

    private void Respond(Request request, string? message, object? body)
    {
        if (!request.IsAnswered)
        {
            request.IsAnswered = true;
            Send(new
            {
                Seq = ++sent,
                Type = "response",
                Request_seq = request.Number,
                request.Command,
                Success = message is null,
                Message = message,
                Body = body,
            });
        }
    }

    private void Send(object message)
    {
        try
        {
            wire.Write(JsonSerializer.SerializeToUtf8Bytes(message, Json));
        }
        catch (IOException)
        {
            isClosed = true;
        }
    }

    private void Listen()
    {
        try
        {
            while (wire.Read() is { } body)
            {
                inbox.Enqueue(body);
                Signal();
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // An editor that has gone away has no more to say.
        }

        isClosed = true;
        Signal();
    }

    private void Signal()
    {
        lock (arrival)
        {
            Monitor.PulseAll(arrival);
        }
    }
}
