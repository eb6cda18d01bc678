using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LcpMilp.Native;

/// <summary><c>lcpmilp_options</c>. A new field goes at the end.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct COptions
{
    public nuint Size;
    public int Method;
    public int Threads;
    public double TimeLimit;
    public long NodeLimit;
    public long PivotLimit;
    public long MemoryLimit;
    public long Seed;
    public double Tolerance;
    public double Gap;
    public double* Start;
    public byte* ProofPath;
    public delegate* unmanaged<void*, CProgress*, int> Callback;
    public void* UserData;
    public byte* CheckpointPath;
    public double CheckpointInterval;
    public delegate* unmanaged<void*, byte*, int> Log;
    public void* LogData;
    public int* FrictionIndex;

    // The seconds between which a TimeSpan is neither zero nor near overflow.
    private const double Instant = 1e-6;
    private const double Forever = 1e9;

    /// <summary>The fields up to <see cref="UserData"/>, which every caller has.</summary>
    private static readonly int FirstSize = (5 * sizeof(nint)) + (8 * sizeof(long));

    /// <summary>In the order of <c>lcpmilp_method</c>.</summary>
    private static readonly Method[] Methods =
        [LcpMilp.Method.Auto, LcpMilp.Method.Enqp, LcpMilp.Method.Enblp(), LcpMilp.Method.Lemke(), LcpMilp.Method.Interior];

    private static readonly COptions Defaults = new()
    {
        TimeLimit = double.PositiveInfinity,
        NodeLimit = long.MaxValue,
        PivotLimit = long.MaxValue,
        MemoryLimit = new SolveOptions().MemoryLimit,
        Tolerance = new SolveOptions().Tolerance,
        CheckpointInterval = new SolveOptions().CheckpointInterval.TotalSeconds,
    };

    /// <summary>Writes the defaults into a caller's struct, which may be of an earlier or a later release.</summary>
    public static void Initialize(COptions* options, nuint size)
    {
        var defaults = Defaults with { Size = size };
        NativeMemory.Clear(options, size);
        NativeMemory.Copy(&defaults, options, Math.Min(size, (nuint)sizeof(COptions)));
    }

    public static COptions Read(COptions* given) => given is null ? Defaults : Input.Sized(given, Defaults, FirstSize, "options");

    /// <summary>Whether both give the same <see cref="SolveOptions"/>, apart from what belongs to one call.</summary>
    public static bool HaveSameSettings(COptions first, COptions second)
    {
        first = first with { Start = second.Start, Callback = second.Callback, UserData = second.UserData, LogData = second.LogData };
        first = first with { TimeLimit = second.TimeLimit, FrictionIndex = second.FrictionIndex };

        // The text behind a pointer may have changed.
        return !first.NamesAFile && new ReadOnlySpan<byte>(&first, sizeof(COptions)).SequenceEqual(new(&second, sizeof(COptions)));
    }

    private readonly bool NamesAFile => ProofPath is not null || CheckpointPath is not null;

    /// <summary>The time limit, which is infinite if there is none.</summary>
    public readonly TimeSpan ReadTimeLimit()
    {
        Require(TimeLimit >= 0, "time_limit", "not be negative", TimeLimit);
        return TimeLimit < Forever ? TimeSpan.FromSeconds(TimeLimit) : Timeout.InfiniteTimeSpan;
    }

    /// <summary>Empty if there is none.</summary>
    public readonly int?[] ReadFrictionIndex(int order) =>
        FrictionIndex is null ? [] : Array.ConvertAll(new ReadOnlySpan<int>(FrictionIndex, order).ToArray(), j => j == -1 ? (int?)null : j);

    public readonly SolveOptions ToSolveOptions(Watcher watcher, double[]? start = null)
    {
        Require((uint)Method < Methods.Length, "method", "be a value of lcpmilp_method", Method);
        Require(CheckpointInterval > 0, "checkpoint_interval", "be positive", CheckpointInterval);
        Require(Seed is >= 0 and <= int.MaxValue, "seed", "be from 0 to 2147483647", Seed);
        try
        {
            return new SolveOptions
            {
                Method = Methods[Method],
                Threads = Threads == 0 ? null : Threads,
                TimeLimit = ReadTimeLimit(),
                NodeLimit = NodeLimit,
                PivotLimit = PivotLimit,
                MemoryLimit = MemoryLimit,
                Seed = (int)Seed,
                Tolerance = Tolerance,
                RelativeGap = Gap,
                Start = start,
                ProofPath = Input.TextOrNull(ProofPath),
                CheckpointPath = Input.TextOrNull(CheckpointPath),
                CheckpointInterval = TimeSpan.FromSeconds(Math.Clamp(CheckpointInterval, Instant, Forever)),
                Progress = watcher,
                Log = Log is null ? null : watcher.Log,
            };
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName is { } property)
        {
            // The message begins "NodeLimit must not be negative. (Parameter".
            string rule = error.Message[property.Length..error.Message.IndexOf(". (", StringComparison.Ordinal)];
            throw new InvalidProblemException(Invariant($"{FieldName(property)}{rule}, but is {error.ActualValue}"));
        }
    }

    private static string FieldName(string property) => property == nameof(SolveOptions.RelativeGap)
        ? "gap"
        : property.Replace("Limit", "_limit", StringComparison.Ordinal).ToLowerInvariant();

    private static void Require(bool holds, string name, string rule, double value)
    {
        if (!holds)
        {
            throw new InvalidProblemException(Invariant($"{name} must {rule}, but is {value}"));
        }
    }
}
