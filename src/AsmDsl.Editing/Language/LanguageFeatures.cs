using AsmDsl.Describing;
using AsmDsl.Machines;

namespace AsmDsl.Editing.Language;

/// <summary>The requests about a document, and what the server says of them when it starts.</summary>
/// <remarks>A file with no machine gets an empty answer to each.</remarks>
internal sealed class LanguageFeatures(Workspace workspace)
{
    private const int IncrementalSync = 2;

    private readonly Navigation navigation = new(workspace);
    private readonly Rename rename = new(workspace);

    public static object Capabilities { get; } = new
    {
        PositionEncoding = "utf-16",
        TextDocumentSync = new { OpenClose = true, Change = IncrementalSync, Save = true },
        HoverProvider = true,
        CompletionProvider = new { TriggerCharacters = (string[])[".", "%", "$", "@"] },
        SignatureHelpProvider = new { TriggerCharacters = (string[])[" ", ","] },
        DefinitionProvider = true,
        ReferencesProvider = true,
        DocumentHighlightProvider = true,
        RenameProvider = new { PrepareProvider = true },
        DocumentSymbolProvider = true,
        WorkspaceSymbolProvider = true,
        CodeActionProvider = new { CodeActionKinds = (string[])[QuickFixes.OneFix, QuickFixes.AllFixes] },
        CodeLensProvider = new { ResolveProvider = false },
        SemanticTokensProvider = new { SemanticColours.Legend, Full = true },
    };

    public Dictionary<string, Func<Parameters, object?>> Requests => new()
    {
        ["textDocument/hover"] = AtCursor((cursor, _) => Hover.At(cursor)),
        ["textDocument/completion"] = Complete,
        ["textDocument/signatureHelp"] = AtCursor((cursor, _) => SignatureHelp.At(cursor)),
        ["textDocument/definition"] = FindDefinitions,
        ["textDocument/references"] =
            AtCursor((cursor, request) => navigation.References(cursor, request["context"]["includeDeclaration"].IsTrue)),
        ["textDocument/documentHighlight"] = AtCursor((cursor, _) => Navigation.Highlights(cursor)),
        ["textDocument/prepareRename"] = AtCursor((cursor, _) => Rename.Prepare(cursor)),
        ["textDocument/rename"] = AtCursor((cursor, request) => rename.Apply(cursor, request["newName"].Text)),
        ["textDocument/documentSymbol"] = ListNames,
        ["textDocument/semanticTokens/full"] = request => new { Data = FileOf(request) is { } file ? SemanticColours.Of(file) : [] },
        ["textDocument/codeAction"] = Fix,
        ["textDocument/codeLens"] = request => FileOf(request) is { } file ? CodeLenses.Of(file) : [],
        ["workspace/symbol"] = request => navigation.Search(request["query"].Text),
        ["asmdsl/machine"] = request =>
            workspace.PlanOf(FilePaths.FromUri(request.DocumentUri)) is { } plan ? MachineReport.Of(request.DocumentUri, plan) : null,
        ["asmdsl/machines"] = request => MachineReport.Machines(
            request["textDocument"].Exists ? MachinesFor(FilePaths.FromUri(request.DocumentUri)) : MachineCatalogue.All),
    };

    private IndexedFile? FileOf(Parameters request) => workspace.IndexOf(FilePaths.FromUri(request.DocumentUri));

    private DescribedMachine? DescriptionOf(Parameters request) => workspace.DescriptionAt(FilePaths.FromUri(request.DocumentUri))?.Machine;

    /// <summary>The machines that a file may name. Nothing is read or built until they are listed.</summary>
    private IEnumerable<Machine> MachinesFor(string path)
    {
        var described = workspace.Surroundings.MachinesAround(path).Files.Select(file => file.Machine).OfType<Machine>();
        foreach (var machine in described.Concat(MachineCatalogue.All).DistinctBy(machine => machine.Id))
        {
            yield return machine;
        }
    }

    private Cursor? CursorOf(Parameters request)
    {
        var position = request["position"].Position;
        return FileOf(request) is { } file ? new Cursor(file, position.OffsetIn(file.Text)) : null;
    }

    private Func<Parameters, object?> AtCursor(Func<Cursor, Parameters, object?> answer) =>
        request => CursorOf(request) is { } cursor ? answer(cursor, request) : null;

    private List<Outline.Entry> ListNames(Parameters request)
    {
        if (DescriptionOf(request) is { } description)
        {
            return DescriptionNames.OutlineOf(description);
        }

        return FileOf(request) is { } file ? Outline.Of(file) : [];
    }

    private List<object> FindDefinitions(Parameters request)
    {
        if (DescriptionOf(request) is { } description)
        {
            return DescriptionNames.DeclarationsAt(description, request["position"].Position).ConvertAll(navigation.LocationOf);
        }

        return CursorOf(request) is { } cursor ? navigation.Definitions(cursor) : [];
    }

    private List<Completion.Item> Complete(Parameters request)
    {
        var path = FilePaths.FromUri(request.DocumentUri);
        var text = workspace.Files.Find(path)?.Text;
        var position = request["position"].Position;
        var annotations = text is null ? null : Completion.InAnnotation(text, position.OffsetIn(text), MachinesFor(path));
        return annotations ?? (CursorOf(request) is { } cursor ? Completion.At(cursor) : []);
    }

    private List<object> Fix(Parameters request)
    {
        List<string> kinds = [.. request["context"]["only"].Items.Select(kind => kind.Text)];
        return FileOf(request) is { } file ? QuickFixes.For(file, request["range"].Range, kinds, workspace.Files) : [];
    }
}
