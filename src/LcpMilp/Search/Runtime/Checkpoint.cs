using System.Text;

namespace LcpMilp.Runtime;

/// <summary>A stage in the middle of its work: the state of each search over all ranks, and the best point.</summary>
/// <param name="Key">The stage's fingerprint, mixed with the number of earlier stages that had the same.</param>
/// <param name="Searches">Empty if the stage was stopped before it had a tree.</param>
/// <param name="Best">The best point, or null.</param>
internal sealed record OpenStage(ulong Key, WorkState[] Searches, double[]? Best)
{
    public byte[] Groundwork { get; init; } = [];
}

/// <summary>
/// An <c>lcp-checkpoint/2</c> file: the systems that are searched, the outcomes of the stages that have ended, and the one that was at
/// work. The first format lacks the systems, and keys a stage by its place among all.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string Format = "lcp-checkpoint/";
    private const int BlockSize = 1 << 16;
    private const int MostUnstoredStages = 64;

    private static readonly byte[] Header = Encoding.ASCII.GetBytes(Format + "2\n");
    private static readonly byte[] FirstHeader = Encoding.ASCII.GetBytes(Format + "1\n");

    private readonly string path;
    private readonly ulong problem;
    private readonly bool listsAll;

    private Checkpoint(string path, ulong problem, bool listsAll) => (this.path, this.problem, this.listsAll) = (path, problem, listsAll);

    public Dictionary<ulong, Outcome> Ended { get; } = [];

    public Restatements Restatements { get; private set; } = new();

    /// <summary>The stage that was at work when the file was written, or null.</summary>
    public OpenStage? Open { get; private set; }

    /// <summary>That stage's findings.</summary>
    public FindingStore Findings { get; } = new();

    /// <summary>Reads the file, or writes an empty one if there is none, so that a path that cannot be written is found out now.</summary>
    /// <exception cref="IOException">It is damaged, belongs to another problem, or cannot be read or written. It is left as it is.</exception>
    public static Checkpoint At(string path, Problem problem, bool listsAll)
    {
        var checkpoint = new Checkpoint(path, default(Digest).With(problem).Value, listsAll);
        if (File.Exists(path))
        {
            checkpoint.Read();
            AtomicFile.RequireWritable(path);
        }
        else
        {
            checkpoint.Write(null, null, 0);
        }

        return checkpoint;
    }

    /// <summary>Replaces the file, whole or not at all.</summary>
    public void Write(OpenStage? open, FindingStore? findings, int findingCount)
    {
        using var file = AtomicFile.Create(path);
        var hashed = new HashingStream(file.Stream);
        using (var writer = new BinaryWriter(hashed, Encoding.UTF8, leaveOpen: true))
        {
            writer.Write(Header);
            writer.Write(problem);
            writer.Write(listsAll);
            Restatements.Write(writer, isForLater: true);
            writer.WriteEach(Ended, (to, stage) =>
            {
                to.Write(stage.Key);
                Wire.WriteOutcome(to, stage.Value);
            });
            writer.WriteOptional(open, (to, stage) =>
            {
                to.Write(stage.Key);
                to.WriteEach(stage.Searches, Wire.WriteWork);
                Wire.WritePoint(to, stage.Best);
                to.WriteAll(stage.Groundwork);
            });
            writer.Write(findingCount);
            for (int k = 0; findings is not null && k < findingCount; k++)
            {
                Wire.WriteFinding(writer, findings[k]);
            }
        }

        file.Stream.Write(BitConverter.GetBytes(hashed.Finish()));
        (file.Stream as FileStream)?.Flush(flushToDisk: true);
        file.Commit();
    }

    /// <summary>Gives this key to the earliest stage with this fingerprint that still has a key of the first format.</summary>
    public void Rekey(ulong fingerprint, ulong key)
    {
        // A stage that stopped unsettled took a place too, but was not stored.
        for (int place = 0; Restatements.UsesFirstRecipes && place <= Ended.Count + MostUnstoredStages; place++)
        {
            ulong old = new Digest(fingerprint).With(place).Value;
            if (Ended.Remove(old, out var outcome))
            {
                Ended[key] = outcome;
                return;
            }

            if (Open?.Key == old)
            {
                Open = Open with { Key = key };
                return;
            }
        }
    }

    public void Dispose() => Findings.Dispose();

    private void Read()
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, BlockSize);
        using var reader = new BinaryReader(stream);
        byte[] start = reader.ReadBytes(Header.Length);
        bool isFirstFormat = start.AsSpan().SequenceEqual(FirstHeader);
        if (!isFirstFormat && !start.AsSpan().SequenceEqual(Header))
        {
            bool isLater = start.Length == Header.Length && start.AsSpan().StartsWith(Header.AsSpan(0, Format.Length));
            throw Refusal(isLater ? "is a checkpoint in a later format than this release reads" : "is not a checkpoint");
        }

        if (!IsIntact(stream))
        {
            throw Refusal("is a damaged checkpoint");
        }

        stream.Position = Header.Length;
        if (reader.ReadUInt64() != problem)
        {
            throw Refusal("is the checkpoint of another problem");
        }

        if (reader.ReadBoolean() != listsAll)
        {
            throw Refusal(listsAll ? "is the checkpoint of a search for one solution, not all" : "is the checkpoint of a search for all solutions");
        }

        Restatements = isFirstFormat ? Restatements : Restatements.Read(reader);
        foreach (var (key, outcome) in reader.ReadEach(from => (from.ReadUInt64(), Wire.ReadOutcome(from))))
        {
            Ended[key] = outcome;
        }

        Open = reader.ReadOptional(from => new OpenStage(from.ReadUInt64(), from.ReadEach(Wire.ReadWork), Wire.ReadPoint(from))
        {
            Groundwork = from.ReadAll<byte>(),
        });
        for (int left = reader.ReadCount(); left > 0; left--)
        {
            Findings.Add(Wire.ReadFinding(reader));
        }

        if (isFirstFormat && (Open is not null || Ended.Count > 0))
        {
            Restatements = new Restatements { UsesFirstRecipes = true };
        }
    }

    private static bool IsIntact(FileStream stream)
    {
        using var hashed = new HashingStream(Stream.Null);
        byte[] block = new byte[BlockSize];
        stream.Position = 0;
        for (long left = stream.Length - sizeof(ulong); left > 0; left -= BlockSize)
        {
            int count = (int)Math.Min(left, BlockSize);
            stream.ReadExactly(block, 0, count);
            hashed.Write(block, 0, count);
        }

        stream.ReadExactly(block, 0, sizeof(ulong));
        return BitConverter.ToUInt64(block) == hashed.Finish();
    }

    private IOException Refusal(string cause) => new($"{path} {cause}; it was left as it is, so name another file or remove it");

    /// <summary>Passes bytes on in whole blocks, and digests each.</summary>
    private sealed class HashingStream(Stream target) : MemoryStream(BlockSize)
    {
        private Digest digest;

        public override void WriteByte(byte value) => Write([value]);

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            while (!buffer.IsEmpty)
            {
                int at = (int)Length, count = Math.Min(buffer.Length, BlockSize - at);
                SetLength(at + count);
                buffer[..count].CopyTo(GetBuffer().AsSpan(at));
                buffer = buffer[count..];
                if (Length == BlockSize)
                {
                    Finish();
                }
            }
        }

        public ulong Finish()
        {
            var block = GetBuffer().AsSpan(0, (int)Length);
            digest = digest.With(block);
            target.Write(block);
            SetLength(0);
            return digest.Value;
        }
    }
}
