namespace LcpMilp.Runtime;

/// <summary>The findings of a stage. A proof can outgrow the memory, so their contents move to a temporary file once they are large.</summary>
internal sealed class FindingStore : IDisposable
{
    private const long MostInMemory = 32 << 20;

    private readonly Lock gate = new();
    private readonly List<(int[] Place, long Offset, int Length)> entries = [];
    private Stream contents = new MemoryStream();

    public int Count => entries.Count;

    public Finding this[int index]
    {
        get
        {
            lock (gate)
            {
                var (place, offset, length) = entries[index];
                byte[] data = new byte[length];
                contents.Position = offset;
                contents.ReadExactly(data);
                return new Finding(place, data);
            }
        }
    }

    public void Add(Finding finding)
    {
        lock (gate)
        {
            if (contents is MemoryStream { Length: > MostInMemory } memory)
            {
                var options = new FileStreamOptions
                {
                    Access = FileAccess.ReadWrite,
                    Share = FileShare.None,
                    BufferSize = 0,
                    Options = FileOptions.DeleteOnClose,
                };
                contents = new WrittenFile(Path.GetTempFileName(), options, "a temporary file");
                memory.WriteTo(contents);
            }

            long offset = contents.Seek(0, SeekOrigin.End);
            contents.Write(finding.Data);
            entries.Add((finding.Place, offset, finding.Data.Length));
        }
    }

    /// <summary>The findings as a depth-first search would meet them, if it took the lower code first.</summary>
    public IEnumerable<Finding> InOrderOfPlace()
    {
        var byPlace = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        return Enumerable.Range(0, Count).OrderBy(index => entries[index].Place, byPlace).Select(index => this[index]);
    }

    public void Dispose() => contents.Dispose();
}
