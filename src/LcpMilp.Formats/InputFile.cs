namespace LcpMilp.Formats;

/// <summary>The bytes of a file or stream with the name that errors give it.</summary>
internal sealed class InputFile
{
    private const int ChunkSize = 1 << 16;

    private InputFile(string name, byte[] bytes)
    {
        Name = name;
        Bytes = bytes;
    }

    public string Name { get; }

    public byte[] Bytes { get; }

    public static InputFile Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Directory.Exists(path))
        {
            throw new IOException($"{path}: this is a folder, not a file");
        }

        try
        {
            // A spreadsheet program keeps its file open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Load(stream, path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException || path.Length == 0)
        {
            throw new FileNotFoundException($"{path}: no such file", path, error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{path}: permission denied", error);
        }
    }

    public static InputFile Load(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        long known = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (known > 0)
        {
            byte[] bytes = new byte[RequireSize(known, name)];
            stream.ReadExactly(bytes);
            return new InputFile(name, bytes);
        }

        using var memory = new MemoryStream();
        byte[] chunk = new byte[ChunkSize];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            RequireSize(memory.Length + count, name);
            memory.Write(chunk, 0, count);
        }

        return new InputFile(name, memory.ToArray());
    }

    /// <summary>Runs a reader, and puts the file's name before its complaints.</summary>
    public T Read<T>(Func<InputFile, T> read)
    {
        try
        {
            return Bytes.Length > 0 ? read(this) : throw new InvalidProblemException("the file is empty");
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException($"{Name}: {error.Message}");
        }
    }

    private static int RequireSize(long size, string name) =>
        size <= ReadLimits.Bytes ? (int)size : throw new InvalidProblemException($"{name}: the file is larger than the limit of {ReadLimits.Bytes} bytes");
}
