using System.Reflection;
using System.Text.Json;
using AsmDsl.Editing.Transport;
using AsmDsl.Sources;
using Microsoft.VisualStudio.Threading;
using StreamJsonRpc;

namespace AsmDsl.Editing.Language;

/// <summary>Answers an editor in the Language Server Protocol.</summary>
/// <remarks>
/// All work runs on one queue, in the order of the messages, so nothing needs a lock and every request sees the edits before it.
/// An edit only stores its text and queues a refresh. Edits that have arrived meanwhile come before that, and share it.
/// </remarks>
internal sealed class LanguageServer
{
    private const int ErrorMessage = 1;

    private readonly NonConcurrentSynchronizationContext queue = new(sticky: false);
    private readonly TaskCompletionSource exited = new();
    private readonly Workspace workspace = new();
    private readonly Dictionary<string, string> toldMachines = [];
    private readonly DiagnosticPublisher publisher;
    private readonly JsonRpc rpc;
    private Parameters client;
    private string? lastEdited;
    private bool isRefreshQueued;
    private bool isShutDown;

    private LanguageServer(JsonRpc rpc)
    {
        this.rpc = rpc;
        publisher = new DiagnosticPublisher(workspace, Notify);
        rpc.SynchronizationContext = queue;
        foreach (var (method, answer) in new LanguageFeatures(workspace).Requests)
        {
            new MethodHandler(answer, Log).AddTo(rpc, method);
        }

        new MethodHandler(Initialize, Log).AddTo(rpc, "initialize");
        On("initialized", _ => StartWatching());
        On("shutdown", _ => isShutDown = true);
        On("exit", _ => exited.TrySetResult());
        On("textDocument/didOpen", Open);
        On("textDocument/didChange", Edit);
        On("textDocument/didSave", message => Reload(FilePaths.FromUri(message.DocumentUri)));
        On("textDocument/didClose", Close);
        On("workspace/didChangeWatchedFiles", ReloadChanged);
        On("workspace/didChangeConfiguration", ChangeSettings);
    }

    /// <summary>Serves until the editor says to exit or closes the input, and returns the exit status.</summary>
    public static int Run(Stream input, Stream output)
    {
        var handler = new JsonRpcHandler(new FramedStream(input, output));
        using var rpc = new JsonRpc(handler);
        var server = new LanguageServer(rpc);
        rpc.StartListening();
        Task.WaitAny(rpc.Completion, server.exited.Task);
        handler.WaitForAnswers();
        return server.isShutDown ? 0 : 1;
    }

    private void On(string method, Action<Parameters> handle)
    {
        new MethodHandler(AnswerNothing, Log).AddTo(rpc, method);

        object? AnswerNothing(Parameters message)
        {
            handle(message);
            return null;
        }
    }

    private object Initialize(Parameters request)
    {
        client = request["capabilities"];
        workspace.Surroundings.Settings = EditorSettings.Read(request["initializationOptions"]);
        var version = typeof(LanguageServer).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        return new { LanguageFeatures.Capabilities, ServerInfo = new { Name = "asmdsl", Version = version } };
    }

    private void StartWatching()
    {
        AskForSettings();
        if (client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"].IsTrue)
        {
            var extensions = workspace.Files.Extensions.SelectMany(own => (string[])[own[1..], own[1..].ToUpperInvariant()]);
            var watchers = new[] { new { GlobPattern = $"**/*.{{{string.Join(',', extensions)},machine,cs,csproj}}" } };
            var registration =
                new { Id = "files", Method = "workspace/didChangeWatchedFiles", RegisterOptions = new { Watchers = watchers } };
            Ask("client/registerCapability", new { Registrations = new[] { registration } });
        }
    }

    private void Open(Parameters message)
    {
        var document = new OpenDocument(message.DocumentUri, VersionIn(message), message["textDocument"]["text"].Text);
        workspace.Open(document);
        QueueRefresh(document.Path);
    }

    private void Edit(Parameters message)
    {
        if (workspace.Files.Open.TryGetValue(FilePaths.FromUri(message.DocumentUri), out var document))
        {
            workspace.Edit(document.With(VersionIn(message), message["contentChanges"].Items));
            QueueRefresh(document.Path);
        }
    }

    private void Close(Parameters message)
    {
        workspace.Close(FilePaths.FromUri(message.DocumentUri));
        toldMachines.Remove(message.DocumentUri);
        QueueRefresh(null);
    }

    private static int VersionIn(Parameters message) => message["textDocument"]["version"] is { Exists: true } version ? version.Number : 0;

    private void Reload(string? changed = null)
    {
        workspace.Reload(changed);
        QueueRefresh(changed);
    }

    private void ReloadChanged(Parameters message)
    {
        var paths = message["changes"].Items.Select(change => FilePaths.FromUri(change["uri"].Text));
        Reload(paths.FirstOrDefault(DescriptionPaths.IsDescription));
    }

    private void ChangeSettings(Parameters message)
    {
        if (message["settings"].Members.Any())
        {
            Use(EditorSettings.Read(message["settings"]));
        }
        else
        {
            AskForSettings();
        }
    }

    private void AskForSettings()
    {
        if (client["workspace"]["configuration"].IsTrue)
        {
            Ask("workspace/configuration", new { Items = new[] { new { EditorSettings.Section } } }, UseFirst);
        }

        // An editor that has no such section leaves what it gave at the start.
        void UseFirst(Parameters answer)
        {
            if (answer.Items.FirstOrDefault() is var section && section.Members.Any())
            {
                Use(EditorSettings.Read(section));
            }
        }
    }

    private void Use(EditorSettings settings)
    {
        workspace.Surroundings.Settings = settings;
        Reload();
    }

    private void QueueRefresh(string? edited)
    {
        lastEdited = edited;
        if (!isRefreshQueued)
        {
            isRefreshQueued = true;
            queue.Post(_ => Refresh(), null);
        }
    }

    private void Refresh()
    {
        isRefreshQueued = false;
        foreach (var document in workspace.Files.Open.Values.OrderByDescending(document => document.Path == lastEdited))
        {
            Guard(() => publisher.Publish(document));
            Guard(() => TellMachine(document));
        }

        Guard(publisher.PublishClosedFiles);
    }

    private void TellMachine(OpenDocument document)
    {
        if (workspace.PlanOf(document.Path) is not { } plan)
        {
            return;
        }

        var report = MachineReport.Of(document.Uri, plan);
        var current = JsonSerializer.Serialize(report);
        var hasTold = toldMachines.TryGetValue(document.Uri, out var told);
        if (current == told)
        {
            return;
        }

        toldMachines[document.Uri] = current;
        Notify("asmdsl/machineChanged", report);

        // An editor asks for colours and lenses again only when the text changes, unless it is told to.
        foreach (var feature in (string[])["semanticTokens", "codeLens"])
        {
            if (hasTold && client["workspace"][feature]["refreshSupport"].IsTrue)
            {
                Ask($"workspace/{feature}/refresh", null);
            }
        }
    }

    /// <summary>Runs work that no request waits for. A failure in one document must not end the server.</summary>
    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Log(failure);
        }
    }

    private void Log(Exception failure) => Notify("window/logMessage", new { Type = ErrorMessage, Message = failure.ToString() });

    private void Notify(string method, object parameters)
    {
        if (!rpc.IsDisposed)
        {
            rpc.NotifyWithParameterObjectAsync(method, parameters).Forget();
        }
    }

    /// <summary>Sends a request. An editor that refuses it, or never answers, is served all the same.</summary>
    private void Ask(string method, object? parameters, Action<Parameters>? use = null) => rpc
        .InvokeWithParameterObjectAsync<JsonElement?>(method, parameters)
        .ContinueWith(
            answer => queue.Post(_ => Guard(() => use?.Invoke(new Parameters(answer.Result.GetValueOrDefault()))), null),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnRanToCompletion,
            TaskScheduler.Default)
        .Forget();
}
