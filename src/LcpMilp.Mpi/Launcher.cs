namespace LcpMilp.Mpi;

/// <summary>What started this process, as its environment tells.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Size">The number of processes that it started, or null if it does not say.</param>
/// <param name="Rank">This one's number.</param>
/// <param name="Libraries">The MPI libraries that go with it, in the order to try.</param>
internal sealed record Launcher(string Name, int? Size, int Rank, string[] Libraries)
{
    /// <summary>The variable that names the library, where the usual names do not find the right one.</summary>
    public const string LibraryVariable = "LCP_MPI_LIBRARY";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    /// <summary>Cray's MPICH is named after the compiler that it was built for.</summary>
    private static readonly string[] Cray = ["libmpi_cray.so.12", "libmpi_gnu.so.12", "libmpi_gnu_123.so.12", "libmpi_gnu_91.so.12"];

    public static Launcher Detect()
    {
        string[] loaded = OfCrayModule(), mpichFirst = [.. loaded, .. Mpich, .. OpenMpi, .. Cray];
        string[] openMpiFirst = [.. loaded, .. OpenMpi, .. Mpich, .. Cray];
        var launcher = From("Open MPI's launcher", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", OpenMpi)
            ?? From("a PMI launcher such as MPICH's", "PMI_SIZE", "PMI_RANK", mpichFirst)
            ?? From("srun", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", openMpiFirst)
            ?? From("a PMIx launcher", sizeVariable: null, "PMIX_RANK", openMpiFirst)
            ?? From("a PMI launcher such as Cray's", sizeVariable: null, "PMI_RANK", mpichFirst)
            ?? new Launcher("no launcher", 1, 0, mpichFirst);
        return Environment.GetEnvironmentVariable(LibraryVariable) is { Length: > 0 } library ? launcher with { Libraries = [library] } : launcher;
    }

    /// <summary>The library of the cray-mpich module that is loaded, under whatever name.</summary>
    private static string[] OfCrayModule() =>
        Environment.GetEnvironmentVariable("CRAY_MPICH_DIR") is { Length: > 0 } root && Directory.Exists(Path.Combine(root, "lib"))
            ? [.. Directory.EnumerateFiles(Path.Combine(root, "lib"), "libmpi_*.so.12").Order(StringComparer.Ordinal)]
            : [];

    private static Launcher? From(string name, string? sizeVariable, string rankVariable, string[] libraries)
    {
        static int? Number(string? variable) =>
            variable is not null && int.TryParse(Environment.GetEnvironmentVariable(variable), out int value) ? value : null;
        return Number(rankVariable) is { } rank && (sizeVariable is null || Number(sizeVariable) is not null)
            ? new Launcher(name, Number(sizeVariable), rank, libraries)
            : null;
    }
}
