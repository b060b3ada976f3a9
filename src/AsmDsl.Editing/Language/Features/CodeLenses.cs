namespace AsmDsl.Editing.Language;

/// <summary>Puts "Run" and "Debug" above each <c>@routine</c>. The editor's extension carries the commands out.</summary>
internal static class CodeLenses
{
    private static readonly (string Title, string Command)[] Actions = [("Run", "asmdsl.runRoutine"), ("Debug", "asmdsl.debugRoutine")];

    public static List<object> Of(IndexedFile file)
    {
        var program = file.Program;
        var lenses = new List<object>();
        foreach (var routine in program.Routines.Where(routine => FilePaths.Normalize(routine.Span.Location.Path) == file.Path))
        {
            if (routine.Label.Symbol is not { } label)
            {
                continue;
            }

            var target = new
            {
                Files = program.Plan.Parts.Select(part => part.Name).ToList(),
                Machine = program.Machine.FullId,
                Routine = routine.Signature.Name,
                Label = label.Name,
                Parameters = routine.Signature.Parameters.Select(value => new { value.Name, Type = value.Type.ToString() }).ToList(),
                Result = routine.Signature.Result?.Type.ToString(),
                HasEntry = program.Program.Image.Entry is not null,
            };
            var range = TextRange.Of(routine.Span.Location);
            foreach (var (title, command) in Actions)
            {
                lenses.Add(new { Range = range, Command = new { Title = title, Command = command, Arguments = new[] { target } } });
            }
        }

        return lenses;
    }
}
