using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace AsmDsl.Editing.Transport;

/// <summary>
/// Carries JSON-RPC over a <see cref="FramedStream"/>.
/// StreamJsonRpc's own handler hangs up on a message that it cannot read. This one answers with an error and reads on.
/// </summary>
internal sealed class JsonRpcHandler(FramedStream stream) : IJsonRpcMessageHandler
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>The requests that this side has sent and that have no answer yet.</summary>
    private readonly ConcurrentDictionary<RequestId, bool> asked = [];
    private int unanswered;

    public bool CanRead => true;

    public bool CanWrite => true;

    public IJsonRpcMessageFormatter Formatter { get; } = new SystemTextJsonFormatter
    {
        JsonSerializerOptions = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        },
    };

    public ValueTask<JsonRpcMessage?> ReadAsync(CancellationToken cancellationToken) => new(Task.Run(Read, cancellationToken));

    public ValueTask WriteAsync(JsonRpcMessage jsonRpcMessage, CancellationToken cancellationToken)
    {
        var body = new ArrayBufferWriter<byte>();
        lock (Formatter)
        {
            Formatter.Serialize(body, jsonRpcMessage);
        }

        if (jsonRpcMessage is JsonRpcRequest { IsResponseExpected: true } request)
        {
            asked[request.RequestId] = true;
        }

        stream.Write(body.WrittenSpan);
        if (jsonRpcMessage is JsonRpcResult or JsonRpcError)
        {
            Interlocked.Decrement(ref unanswered);
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>Gives the requests that have been read some time to be answered, before the connection ends.</summary>
    public void WaitForAnswers() => SpinWait.SpinUntil(() => Volatile.Read(ref unanswered) <= 0, Patience);

    private static bool IsId(JsonElement id) =>
        id.ValueKind == JsonValueKind.String || (id.ValueKind == JsonValueKind.Number && id.TryGetInt64(out _));

    private JsonRpcMessage? Read()
    {
        while (stream.Read() is { } body)
        {
            try
            {
                var message = Deserialize(body);
                if (!IsStrayAnswer(message))
                {
                    return message;
                }
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Refuse(body);
            }
        }

        WaitForAnswers();
        return null;
    }

    /// <summary>StreamJsonRpc hangs up on an answer to no request too.</summary>
    private bool IsStrayAnswer(JsonRpcMessage message) =>
        message is (JsonRpcResult or JsonRpcError) and IJsonRpcMessageWithId answer && !asked.TryRemove(answer.RequestId, out _);

    private JsonRpcMessage Deserialize(byte[] body)
    {
        lock (Formatter)
        {
            var message = Formatter.Deserialize(new ReadOnlySequence<byte>(body));
            if (message is JsonRpcRequest { Method: null or "" })
            {
                throw new JsonException("A request must name its method.");
            }

            if (message is JsonRpcRequest { IsResponseExpected: true })
            {
                Interlocked.Increment(ref unanswered);
            }

            return message;
        }
    }

    private void Refuse(byte[] body)
    {
        JsonNode? id = null;
        var error = new JsonObject { ["code"] = (int)JsonRpcErrorCode.InvalidRequest, ["message"] = "the message is not JSON-RPC" };
        try
        {
            var message = JsonSerializer.Deserialize<JsonElement>(body);
            if (message.ValueKind == JsonValueKind.Object && message.TryGetProperty("id", out var given) && IsId(given))
            {
                id = JsonNode.Parse(given.GetRawText());
            }
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            error = new JsonObject { ["code"] = (int)JsonRpcErrorCode.ParseError, ["message"] = "the message is not JSON" };
        }

        stream.Write(JsonSerializer.SerializeToUtf8Bytes(new JsonObject { ["jsonrpc"] = "2.0", ["id"] = id, ["error"] = error }));
    }
}
