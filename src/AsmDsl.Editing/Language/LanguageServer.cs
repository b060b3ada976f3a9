using System.Text.Json;
using AsmDsl.Editing.Transport;
using StreamJsonRpc;

namespace AsmDsl.Editing.Language;

/// <summary>Answers an editor in the Language Server Protocol.</summary>
internal sealed class LanguageServer
{
    private readonly TaskCompletionSource exited = new();
    private bool isShutDown;

    /// <summary>Serves until the editor says to exit or closes the input, and returns the exit status.</summary>
    public static int Run(Stream input, Stream output)
    {
        var server = new LanguageServer();
        using var rpc = new JsonRpc(new JsonRpcHandler(new FramedStream(input, output)), server);
        rpc.StartListening();
        Task.WaitAny(rpc.Completion, server.exited.Task);
        return server.isShutDown ? 0 : 1;
    }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public static object Initialize(JsonElement _) => new { Capabilities = new { }, ServerInfo = new { Name = "asmdsl" } };

    [JsonRpcMethod("shutdown")]
    public void Shutdown() => isShutDown = true;

    [JsonRpcMethod("exit")]
    public void Exit() => exited.TrySetResult();
}
