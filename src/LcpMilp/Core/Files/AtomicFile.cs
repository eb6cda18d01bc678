namespace LcpMilp;

/// <summary>An output file that appears whole or not at all: it is written beside its target and renamed on <see cref="Commit"/>.</summary>
internal sealed class AtomicFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly FileStream stream;
    private readonly string target;

    /// <summary>Null once committed, and for a device, which must be written in place.</summary>
    private string? draft;

    private AtomicFile(string target, string? draft)
    {
        this.target = target;
        this.draft = draft;
        var (mode, share) = draft is null ? (FileMode.Open, FileShare.ReadWrite) : (FileMode.CreateNew, FileShare.Read);
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = share, BufferSize = BufferSize };
        stream = new WrittenFile(draft ?? target, options, target);
    }

    public Stream Stream => stream;

    /// <exception cref="IOException">The path cannot be written; the message names it and the cause.</exception>
    public static AtomicFile Create(string path)
    {
        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
        {
            throw CannotWrite(path, path.Length == 0 ? "the file name is empty" : "it is a folder");
        }

        try
        {
            return Open(Path.GetFullPath(path));
        }
        catch (DirectoryNotFoundException error)
        {
            throw CannotWrite(path, "its folder does not exist", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw CannotWrite(path, "permission denied", error);
        }
        catch (IOException error)
        {
            throw CannotWrite(path, error.Message, error);
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = Create(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Fails now, rather than after long work, if the path cannot be written. Leaves nothing behind.</summary>
    public static void RequireWritable(string path) => Create(path).Dispose();

    /// <summary>Puts the file in place. It does no harm if a writer has closed <see cref="Stream"/> already.</summary>
    public void Commit()
    {
        stream.Dispose();
        if (draft is null)
        {
            return;
        }

        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }

        File.Move(draft, target, overwrite: true);
        draft = null;
    }

    public void Dispose()
    {
        try
        {
            stream.Dispose();
        }
        finally
        {
            if (draft is not null)
            {
                File.Delete(draft);
            }
        }
    }

    private static AtomicFile Open(string path)
    {
        if (IsDevice(path))
        {
            return new AtomicFile(path, draft: null);
        }

        // Replace what a link points to, not the link.
        string target = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
        if (IsDevice(target))
        {
            return new AtomicFile(target, draft: null);
        }

        if (File.Exists(target) && new FileInfo(target).IsReadOnly)
        {
            throw new IOException("it is read-only");
        }

        return new AtomicFile(target, Path.Combine(Path.GetDirectoryName(target) ?? "", $".lcp-{Path.GetRandomFileName()}.tmp"));
    }

    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    private static IOException CannotWrite(string path, string cause, Exception? inner = null) => new($"cannot write {path}: {cause}", inner);
}
