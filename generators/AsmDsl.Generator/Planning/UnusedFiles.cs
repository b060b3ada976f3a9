using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Planning;

/// <summary>Finds the files whose annotations ask for a class or members, but that no program has.</summary>
internal static class UnusedFiles
{
    /// <param name="project">The project's files.</param>
    /// <param name="programs">The program of each plan, or null where a plan could not be assembled.</param>
    public static IEnumerable<Finding> Find(ProjectFiles project, IReadOnlyList<AssembledProgram?> programs)
    {
        // A program that could not be assembled may be meant to include any file.
        if (programs.Contains(null))
        {
            yield break;
        }

        var used = new HashSet<SourceFile>(programs.SelectMany(program => program!.Files));
        foreach (var file in project.All.Where(file => file.Machine is null && !used.Contains(file.Source)))
        {
            if (FirstRequest(file) is { } location)
            {
                const string Message = "this file makes no class, because nothing says which machine it is for; "
                    + "add a comment with @machine and the machine's id, or name the file in [AsmProgram]";
                yield return new Finding(Rules.UnusedAnnotations, location, Message);
            }
        }
    }

    private static Location? FirstRequest(ProjectFile file)
    {
        if (file.Class is not null)
        {
            return file.Class.Location;
        }

        var member = file.Source.MayBeAssembly ? FileHeader.FindMember(file.Source.Text) : null;
        return member is { } span ? file.Source.Locate(span.Location) : null;
    }
}
