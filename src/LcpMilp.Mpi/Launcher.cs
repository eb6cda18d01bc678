namespace LcpMilp.Mpi;

/// <summary>What started this process, as its environment tells.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Size">The number of processes that it started.</param>
/// <param name="Rank">This one's number.</param>
/// <param name="Libraries">The MPI libraries that go with it, in the order to try.</param>
internal sealed record Launcher(string Name, int Size, int Rank, string[] Libraries)
{
    /// <summary>The variable that names the library, where the usual names do not find the right one.</summary>
    public const string LibraryVariable = "LCP_MPI_LIBRARY";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    public static Launcher Detect()
    {
        var launcher = From("Open MPI's launcher", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", OpenMpi)
            ?? From("a PMI launcher such as MPICH's", "PMI_SIZE", "PMI_RANK", [.. Mpich, .. OpenMpi])
            ?? From("srun", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", [.. OpenMpi, .. Mpich])
            ?? new Launcher("no launcher", 1, 0, [.. Mpich, .. OpenMpi]);
        return Environment.GetEnvironmentVariable(LibraryVariable) is { Length: > 0 } library ? launcher with { Libraries = [library] } : launcher;
    }

    private static Launcher? From(string name, string sizeVariable, string rankVariable, string[] libraries) =>
        int.TryParse(Environment.GetEnvironmentVariable(sizeVariable), out int size)
        && int.TryParse(Environment.GetEnvironmentVariable(rankVariable), out int rank)
            ? new Launcher(name, size, rank, libraries)
            : null;
}
