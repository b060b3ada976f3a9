using System.Buffers;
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
    public bool CanRead => true;

    public bool CanWrite => true;

    public IJsonRpcMessageFormatter Formatter { get; } = new SystemTextJsonFormatter
    {
        JsonSerializerOptions = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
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

        stream.Write(body.WrittenSpan);
        return ValueTask.CompletedTask;
    }

    private static bool IsId(JsonElement id) =>
        id.ValueKind == JsonValueKind.String || (id.ValueKind == JsonValueKind.Number && id.TryGetInt64(out _));

    private JsonRpcMessage? Read()
    {
        while (stream.Read() is { } body)
        {
            try
            {
                lock (Formatter)
                {
                    return Formatter.Deserialize(new ReadOnlySequence<byte>(body));
                }
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Refuse(body);
            }
        }

        return null;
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
