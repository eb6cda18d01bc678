using System.Text;
using LcpMilp.Formats;
using LcpMilp.Mpi;
using LcpMilp.Runtime;

namespace LcpMilp.Cli;

/// <summary>This process's part in <c>lcp solve --mpi</c>. Rank 0 reads the problem and hands it to the others, who print nothing.</summary>
internal sealed class MpiJob(MpiWorld world) : IRanks, IDisposable
{
    private bool hasBriefed;

    public int Rank => world.Rank;

    public int Count => world.Size;

    /// <summary>Whether rank 0's solve has returned, and so has taken leave of the others itself.</summary>
    public bool IsSolved { get; set; }

    /// <summary>Null on a failure that rank 0 meets too, and reports for all.</summary>
    public static MpiJob? Open()
    {
        var launcher = Launcher.Detect();
        MpiWorld world;
        try
        {
            world = MpiWorld.Open(launcher);
        }
        catch (IOException) when (launcher.Rank > 0)
        {
            return null;
        }

        if (launcher.Size is not null || launcher.Rank < world.Size)
        {
            return new MpiJob(world);
        }

        // Without the launcher's size, rank 0 cannot tell that the library sees it alone. So the first rank that is left out says so.
        world.Dispose();
        return launcher.Rank > world.Size ? null : throw new IOException(
            $"{launcher.Name} started more processes than the MPI library sees; name the right one in {Launcher.LibraryVariable}");
    }

    public void Send(int rank, byte[] message) => world.Send(rank, message);

    public (int Rank, byte[] Message)? Receive() => world.Receive();

    /// <summary>Sends the problem, and the options that come from files and not from the command line that all ranks have.</summary>
    public SolveOptions Brief(Problem problem, SolveOptions options)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes, Encoding.UTF8, leaveOpen: true))
        using (var json = new StreamWriter(bytes, leaveOpen: true))
        {
            writer.Write(options.RelativeGap);
            Wire.WritePoint(writer, options.Start?.ToArray());
            ProblemFile.WriteJson(problem, json);
        }

        TellAll(bytes.ToArray());
        hasBriefed = true;
        return options with { Ranks = this };
    }

    /// <summary>The problem and the options of a rank other than 0, whose limits are rank 0's to keep. Null if there is nothing to do.</summary>
    public (Problem Problem, SolveOptions Options)? AwaitBrief(Func<SolveOptions> commandLine)
    {
        (int, byte[] Message)? brief;
        while ((brief = Receive()) is null)
        {
            Thread.Sleep(1);
        }

        if (brief.Value.Message.Length == 0)
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(brief.Value.Message));
        var options = commandLine() with { RelativeGap = reader.ReadDouble(), Start = Wire.ReadPoint(reader), Ranks = this };
        using var json = new MemoryStream(brief.Value.Message[(int)reader.BaseStream.Position..]);
        return (ProblemFile.ReadStream(json, "problem.json"), options with { TimeLimit = null, NodeLimit = null, PivotLimit = null });
    }

    /// <summary>After an error on rank 0, the others are still waiting for it.</summary>
    public void Dispose()
    {
        if (Rank == 0 && !IsSolved)
        {
            TellAll(hasBriefed ? new Message(Topic.Quit, 0).ToBytes() : []);
        }

        world.Dispose();
    }

    private void TellAll(byte[] message)
    {
        for (int rank = 1; rank < Count; rank++)
        {
            Send(rank, message);
        }
    }
}
