using System.Runtime.InteropServices;

namespace LcpMilp.Mpi;

/// <summary>Messages of bytes between the processes of one MPI job. Only the end waits for the others. For one thread at a time.</summary>
internal sealed unsafe class MpiWorld : IDisposable
{
    private const int ThreadSerialized = 2;
    private const int Tag = 0;

    private readonly MpiLibrary mpi;

    /// <summary>Messages on their way, each in memory that must stay where it is until MPI is done with it.</summary>
    private readonly List<(nint Request, nint Buffer)> sending = [];

    private MpiWorld(MpiLibrary mpi)
    {
        this.mpi = mpi;
        int provided, rank, size;
        Check(mpi.InitThread(0, 0, ThreadSerialized, &provided), "MPI_Init_thread");
        Check(mpi.CommRank(mpi.World, &rank), "MPI_Comm_rank");
        Check(mpi.CommSize(mpi.World, &size), "MPI_Comm_size");
        (Rank, Size) = provided >= ThreadSerialized ? (rank, size) : throw new IOException($"{mpi.Name} was built without support for threads");
    }

    public int Rank { get; }

    public int Size { get; }

    /// <exception cref="IOException">There is no MPI library, or it does not belong to the launcher.</exception>
    public static MpiWorld Open(Launcher launcher)
    {
        var world = new MpiWorld(MpiLibrary.Load(launcher));
        if (world.Size == launcher.Size || launcher.Size is 1 or null)
        {
            return world;
        }

        // Each process would otherwise solve the whole problem as rank 0.
        world.Dispose();
        throw new IOException($"{launcher.Name} started {launcher.Size} processes, but {world.mpi.Name} sees {world.Size}; "
            + $"use that library's own launcher, or name the right library in {Launcher.LibraryVariable}");
    }

    public void Send(int rank, ReadOnlySpan<byte> message)
    {
        void* buffer = NativeMemory.Alloc((nuint)message.Length);
        message.CopyTo(new Span<byte>(buffer, message.Length));
        nint request = 0;
        Check(mpi.Issend(buffer, message.Length, mpi.Bytes, rank, Tag, mpi.World, &request), "MPI_Issend");
        sending.Add((request, (nint)buffer));
    }

    /// <summary>Null if nothing has arrived. It also moves on the messages that are being sent.</summary>
    public (int Rank, byte[] Message)? Receive()
    {
        sending.RemoveAll(HasLeft);
        int* status = stackalloc int[MpiLibrary.StatusInts];
        int hasArrived = 0, length;

        // A probe that finds nothing may itself be what takes a message off the network.
        for (int probes = 0; probes < 2 && hasArrived == 0; probes++)
        {
            Check(mpi.Iprobe(mpi.AnySource, Tag, mpi.World, &hasArrived, status), "MPI_Iprobe");
        }

        if (hasArrived == 0)
        {
            return null;
        }

        int source = status[mpi.SourceInStatus];
        Check(mpi.GetCount(status, mpi.Bytes, &length), "MPI_Get_count");
        byte[] message = new byte[length];
        fixed (byte* buffer = message)
        {
            Check(mpi.Recv(buffer, length, mpi.Bytes, source, Tag, mpi.World, status), "MPI_Recv");
        }

        return (source, message);
    }

    /// <summary>
    /// MPI_Finalize allows no message in flight. A send here is complete only once it has been received, so when every process has
    /// completed its own and reached the barrier, none is left. Until then each takes what arrives.
    /// </summary>
    public void Dispose()
    {
        DrainPending();
        nint barrier = 0;
        Check(mpi.Ibarrier(mpi.World, &barrier), "MPI_Ibarrier");
        sending.Add((barrier, 0));
        DrainPending();
        Check(mpi.Finish(), "MPI_Finalize");
    }

    private static void Check(int code, string call)
    {
        if (code != 0)
        {
            throw new IOException($"{call} failed with error {code}");
        }
    }

    private void DrainPending()
    {
        while (sending.Count > 0)
        {
            if (Receive() is null && sending.Count > 0)
            {
                Thread.Sleep(1);
            }
        }
    }

    private bool HasLeft((nint Request, nint Buffer) message)
    {
        int* status = stackalloc int[MpiLibrary.StatusInts];
        int isDone;
        Check(mpi.Test(&message.Request, &isDone, status), "MPI_Test");
        NativeMemory.Free(isDone != 0 ? (void*)message.Buffer : null);
        return isDone != 0;
    }
}
