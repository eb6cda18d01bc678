using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats;

/// <summary>The bytes of a file or stream with the name that errors give it.</summary>
internal sealed class InputFile
{
    private const int ChunkSize = 1 << 16;

    private InputFile(string name, byte[] bytes)
    {
        Name = name;
        Bytes = bytes.Length > 0 ? bytes : throw new InvalidProblemException($"{name}: the file is empty");
    }

    public string Name { get; }

    public byte[] Bytes { get; }

    /// <summary>Null for a stream.</summary>
    public string? Path { get; private init; }

    public static InputFile Load(string path)
    {
        using var stream = Open(path);
        return new InputFile(path, Load(stream, path).Bytes) { Path = path };
    }

    /// <summary>Opens a file that is to be read more than once. Only a pipe is loaded into memory.</summary>
    public static Stream OpenSeekable(string path)
    {
        var stream = Open(path);
        if (stream.CanSeek)
        {
            return stream;
        }

        using (stream)
        {
            return new MemoryStream(Load(stream, path).Bytes);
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

    /// <summary>Runs a reader, and puts a file's name before its complaints.</summary>
    public static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException($"{name}: {error.Message.ReplaceLineEndings(" ")}");
        }
    }

    public ProblemParts Read(Request request) => Naming(Name, () => FormatDetector.Read(Bytes, Name, request));

    private static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Directory.Exists(path))
        {
            throw new IOException($"{path}: this is a folder, not a file");
        }

        try
        {
            // A spreadsheet program keeps its file open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, ChunkSize);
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

    private static int RequireSize(long size, string name) =>
        size <= ReadLimits.Bytes ? (int)size : throw new InvalidProblemException($"{name}: the file is larger than the limit of {ReadLimits.Bytes} bytes");
}
