using AsmDsl.Debugging;

namespace AsmDsl.Editing.Adapter;

/// <summary>The requests that set breakpoints. Each replaces one group: those of a file, or all those of another kind.</summary>
internal sealed class BreakpointRequests(Debugger debugger, VariableRequests variables, Places places, bool isDebugging)
{
    private readonly Dictionary<string, List<StopPoint>> groups = [];

    private StopPoints Points => debugger.StopPoints;

    public object SetLines(Fields request)
    {
        var path = request.Child("source").RequiredText("path");
        return Replace("file " + path, request, wanted =>
        {
            var line = places.FromEditorLine(wanted.RequiredNumber("line"));
            return Points.Break(debugger.Code.AddressesOf(Places.PathIn(debugger.Code, path), line, near: 0));
        });
    }

    public object SetLabels(Fields request) =>
        Replace("labels", request, wanted => Points.Break(debugger.Expressions.CodeAddress(wanted.RequiredText("name"))));

    public object SetInstructions(Fields request) => Replace("instructions", request, wanted =>
    {
        var place = $"{wanted.RequiredText("instructionReference")} + {wanted.Number("offset", int.MinValue) ?? 0}";
        return Points.Break(debugger.Expressions.Address(place, debugger.Processor.Machine.CodeSpace).Address);
    });

    /// <summary>The id of data is a register's name, or an address and a count of cells with a comma between.</summary>
    public object DescribeData(Fields request)
    {
        var name = request.RequiredText("name");
        var (register, item) = request.Flag("asAddress") == true
            ? (null, variables.CellsAt(name, (int)(request.Number("bytes", 1) ?? 1)))
            : variables.Resolve((int?)request.Number("variablesReference"), name);
        if (register is not null)
        {
            return Watchable(register.Name, "write");
        }

        return item?.Space == debugger.Processor.Machine.DataSpace
            ? Watchable($"{Places.Reference(item.Address)},{item.Cells}", "write", "readWrite")
            : new Dictionary<string, string?> { ["dataId"] = null, ["description"] = "only registers and data can be watched" };

        object Watchable(string id, params string[] accessTypes) => new { DataId = id, Description = name, AccessTypes = accessTypes };
    }

    public object SetData(Fields request) => Replace("data", request, wanted =>
    {
        var id = wanted.RequiredText("dataId");
        var machine = debugger.Processor.Machine;
        if (id.Split(',') is [var address, var count] && int.TryParse(count, out var cells) && cells > 0)
        {
            var includesReads = wanted.Text("accessType") is "read" or "readWrite";
            return Points.Watch(debugger.Expressions.Address(address, machine.DataSpace).Address, cells, includesReads);
        }

        var register = machine.Registers.All.FirstOrDefault(candidate => candidate.Name == id);
        return Points.Watch(register ?? throw new DebuggerException($"'{id}' is no register or data of this program"));
    });

    private object Replace(string group, Fields request, Func<Fields, StopPoint> add)
    {
        var wanted = request.Items("breakpoints");
        groups.GetValueOrDefault(group)?.ForEach(Points.Remove);
        groups[group] = [];
        return new { Breakpoints = wanted.ConvertAll(each => Set(new Fields(each), add, groups[group])) };
    }

    private object Set(Fields wanted, Func<Fields, StopPoint> add, List<StopPoint> group)
    {
        try
        {
            if (!isDebugging)
            {
                throw new DebuggerException("the program is being run without debugging");
            }

            var condition = wanted.Text("condition") is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;
            if (condition is not null)
            {
                debugger.Expressions.Validate(condition);
            }

            var point = Points.Restrict(add(wanted), condition);
            group.Add(point);
            var location = point is Breakpoint { Addresses: [var first, ..] } ? debugger.Code.LocationOf(first) : null;
            return location is { } known
                ? new { Id = point.Number, Verified = true, Source = Places.SourceOf(known), Line = places.LineOf(known) }
                : new { Id = point.Number, Verified = true };
        }
        catch (DebuggerException failure)
        {
            return new { Verified = false, failure.Message, Reason = "failed" };
        }
    }
}
