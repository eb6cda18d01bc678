using System.Runtime.InteropServices;

namespace LcpMilp.Mpi;

/// <summary>
/// The calls and constants of a loaded MPI library. Open MPI's handles are addresses and MPICH's are integers; both travel in a
/// register, so one signature serves both.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    /// <summary>Room for either library's MPI_Status.</summary>
    public const int StatusInts = 16;

    private MpiLibrary(string name, nint library)
    {
        nint Export(string symbol) =>
            NativeLibrary.TryGetExport(library, symbol, out nint address) ? address : throw new IOException($"{name} is not an MPI library: it has no {symbol}");

        Name = name;
        bool isOpenMpi = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint world);
        (World, Bytes) = isOpenMpi ? (world, Export("ompi_mpi_byte")) : (0x44000000, 0x4c00010d);
        (AnySource, SourceInStatus) = isOpenMpi ? (-1, 0) : (-2, 2);
        InitThread = (delegate* unmanaged<nint, nint, int, int*, int>)Export("MPI_Init_thread");
        CommRank = (delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank");
        CommSize = (delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size");
        Issend = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Issend");
        Ibarrier = (delegate* unmanaged<nint, nint*, int>)Export("MPI_Ibarrier");
        Test = (delegate* unmanaged<nint*, int*, int*, int>)Export("MPI_Test");
        Iprobe = (delegate* unmanaged<int, int, nint, int*, int*, int>)Export("MPI_Iprobe");
        GetCount = (delegate* unmanaged<int*, nint, int*, int>)Export("MPI_Get_count");
        Recv = (delegate* unmanaged<void*, int, nint, int, int, nint, int*, int>)Export("MPI_Recv");
        Finish = (delegate* unmanaged<int>)Export("MPI_Finalize");
    }

    public string Name { get; }

    public nint World { get; }

    public nint Bytes { get; }

    public int AnySource { get; }

    /// <summary>Where MPI_SOURCE lies in a status, in integers.</summary>
    public int SourceInStatus { get; }

    public delegate* unmanaged<nint, nint, int, int*, int> InitThread { get; }

    public delegate* unmanaged<nint, int*, int> CommRank { get; }

    public delegate* unmanaged<nint, int*, int> CommSize { get; }

    public delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int> Issend { get; }

    public delegate* unmanaged<nint, nint*, int> Ibarrier { get; }

    public delegate* unmanaged<nint*, int*, int*, int> Test { get; }

    public delegate* unmanaged<int, int, nint, int*, int*, int> Iprobe { get; }

    public delegate* unmanaged<int*, nint, int*, int> GetCount { get; }

    public delegate* unmanaged<void*, int, nint, int, int, nint, int*, int> Recv { get; }

    public delegate* unmanaged<int> Finish { get; }

    /// <exception cref="IOException">None of the launcher's libraries is installed.</exception>
    public static MpiLibrary Load(Launcher launcher)
    {
        KeepSignalsFromUcx();
        foreach (string name in launcher.Libraries)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                return new MpiLibrary(name, library);
            }
        }

        string tried = string.Join(", ", launcher.Libraries);
        throw new IOException($"--mpi found no MPI library (tried {tried}); install Open MPI or MPICH, or name one in {Launcher.LibraryVariable}");
    }

    /// <summary>UCX would take over the signals that the runtime turns into exceptions. .NET's own environment is not the process's.</summary>
    private static void KeepSignalsFromUcx()
    {
        if (NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "setenv", out nint setenv))
        {
            fixed (byte* name = "UCX_ERROR_SIGNALS\0"u8, empty = "\0"u8)
            {
                ((delegate* unmanaged<byte*, byte*, int, int>)setenv)(name, empty, 1);
            }
        }
    }
}
