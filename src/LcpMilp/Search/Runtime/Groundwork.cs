namespace LcpMilp.Runtime;

/// <summary>
/// What a stage's pieces build on and is dear to work out, such as a root with its cuts. Only the leader works it out. The other ranks are
/// sent the result, and a later run finds as much of it as was done in the checkpoint.
/// </summary>
/// <param name="known">What the leader or an earlier run has done, or nothing.</param>
internal sealed class Groundwork(byte[] known)
{
    public byte[] Known => known;

    /// <summary>Writes down how far the work has come. Another thread calls it, so it may read only what never changes.</summary>
    public Func<byte[]> Latest { get; set; } = () => known;
}
