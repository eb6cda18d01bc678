namespace LcpMilp.Cli;

/// <summary>Standard output or error, which may lead to a file, and then fails like one at the limit on size.</summary>
/// <param name="target">The stream.</param>
/// <param name="name">Null for standard error, whose failure has nowhere to be told and must not end a solve.</param>
internal sealed class StandardStream(Stream target, string? name) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            target.Write(buffer);
        }
        catch (ArgumentOutOfRangeException error)
        {
            if (name is not null)
            {
                throw WrittenFile.TooLarge(name, error);
            }
        }
    }

    public override void Flush() => target.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
