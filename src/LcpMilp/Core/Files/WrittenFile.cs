namespace LcpMilp;

/// <summary>A file that fails like any other when it outgrows the limit on size, which .NET reports as an argument out of range.</summary>
/// <param name="path">Where the file lies.</param>
/// <param name="options">How it is opened.</param>
/// <param name="name">What the user knows it as.</param>
internal sealed class WrittenFile(string path, FileStreamOptions options, string name) : FileStream(path, options)
{
    public static IOException TooLarge(string name, Exception inner) =>
        new($"cannot write {name}: it would pass the limit on a file's size (see ulimit -f)", inner);

    public override long Position
    {
        get => base.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        try
        {
            base.Write(buffer, offset, count);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw TooLarge(name, error);
        }
    }

    public override void WriteByte(byte value) => Write([value], 0, 1);

    public override long Seek(long offset, SeekOrigin origin)
    {
        Flush();
        return base.Seek(offset, origin);
    }

    public override void Flush(bool flushToDisk)
    {
        try
        {
            base.Flush(flushToDisk);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw TooLarge(name, error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        try
        {
            base.Dispose(disposing);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw TooLarge(name, error);
        }
    }
}
