using AsmDsl.Execution;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The surroundings of a program that has file descriptors.</summary>
internal abstract class UnixProcess : MachineEnvironment
{
    private FileTable? files;

    /// <summary>The numbers that this system gives to the flags of <c>open</c>.</summary>
    public abstract OpenFlags OpenFlags { get; }

    /// <summary>ENAMETOOLONG, which differs between systems. This is Linux's on most processors.</summary>
    public virtual int NameTooLong => 36;

    public FileTable FilesOf(IMachineState machine) => files ??= new FileTable(machine.Host);

    /// <summary>Gives the program fresh files.</summary>
    public override void Start(IMachineState machine) => files = null;

    public override MachineEnvironment Clone()
    {
        var copy = (UnixProcess)base.Clone();
        copy.files = files?.Clone();
        return copy;
    }
}
