using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary>Turns each kind of answer, and each exception, into an <c>lcpmilp_result</c>.</summary>
internal static unsafe class Results
{
    /// <summary>Made in advance and never freed, as there may be no memory when it is needed.</summary>
    private static readonly CResult* NoMemory = Failure(ErrorKind.OutOfMemory, "there is not enough memory");

    public static void Free(CResult* result)
    {
        if (result != NoMemory)
        {
            NativeMemory.Free(result);
        }
    }

    public static CResult* Of(SolveResult answer) => answer switch
    {
        LcpResult lcp => Of(Summary.Of(lcp), lcp.Z.AsSpan(), lcp.W.AsSpan()),
        LpccResult lpcc => OfLpcc(lpcc),
        _ => Of(Summary.Of(answer), answer is GameResult { Equilibrium: { } found } ? [found] : []),
    };

    public static CResult* Of(in Summary summary, ReadOnlySpan<double> z, ReadOnlySpan<double> w)
    {
        var nearest = summary.Nearest is { } point ? point.Z.AsSpan() : [];
        var block = new ResultBlock(summary, (2L * z.Length) + nearest.Length);
        var result = block.Result;
        result->Count = summary.Status == SolveStatus.Solved ? 1 : 0;
        result->Length = z.Length;
        result->Z = block.Add(z);
        result->W = block.Add(w);
        result->Nearest = block.Add(nearest);
        result->NearestLength = nearest.Length;
        return result;
    }

    /// <summary>Runs the search until it ends or has found <paramref name="most"/> solutions.</summary>
    public static CResult* Of(SolutionSet<LcpSolution> set, long most)
    {
        var points = Take(set, most);
        int length = points is [var first, ..] ? first.Z.Length : 0;
        var summary = SummaryOf(set) with { Residual = points.Max(point => (double?)point.Residual) };
        var block = new ResultBlock(summary, 2L * length * points.Count);
        var result = block.Result;
        result->Count = points.Count;
        result->Length = length;
        result->Z = block.AddEach(points, point => point.Z.Raw());
        result->W = block.AddEach(points, point => point.W.Raw());
        return WithExtent(result, set);
    }

    /// <summary>Runs the search until it ends or has found <paramref name="most"/> equilibria.</summary>
    public static CResult* Of(SolutionSet<Equilibrium> set, long most)
    {
        var points = Take(set, most);
        return WithExtent(Of(SummaryOf(set), points), set);
    }

    /// <summary>Never throws.</summary>
    public static CResult* Of(Exception error)
    {
        try
        {
            return error switch
            {
                AggregateException { InnerException: { } inner } => Of(inner),
                OutOfMemoryException => NoMemory,
                InvalidProblemException => Failure(ErrorKind.InvalidInput, error.Message),
                UnsupportedSolveException => Failure(ErrorKind.Unsupported, error.Message),
                IOException or UnauthorizedAccessException => Failure(ErrorKind.File, error.Message),
                _ => Failure(ErrorKind.Internal, error.ToString()),
            };
        }
        catch (OutOfMemoryException)
        {
            return NoMemory;
        }
    }

    private static CResult* OfLpcc(LpccResult answer)
    {
        var block = new ResultBlock(
            Summary.Of(answer), (long)answer.X.Length + answer.Ray.Length + answer.RowDuals.Length + answer.ReducedCosts.Length);
        var result = block.Result;
        result->Count = answer.Residual is null ? 0 : 1;
        result->Length = answer.X.Length;
        result->X = block.Add(answer.X.AsSpan());
        result->Ray = block.Add(answer.Ray.AsSpan());
        result->RowCount = answer.RowDuals.Length;
        result->RowDuals = block.Add(answer.RowDuals.AsSpan());
        result->ReducedCosts = block.Add(answer.ReducedCosts.AsSpan());
        result->Objective = answer.Objective ?? double.NaN;
        result->Bound = answer.Bound ?? double.NaN;
        result->Gap = answer.Gap ?? double.NaN;
        return result;
    }

    private static CResult* Of(in Summary summary, List<Equilibrium> points)
    {
        var (rows, columns) = points is [var first, ..] ? (first.X.Length, first.Y.Length) : (0, 0);
        var block = new ResultBlock(summary, (2L + rows + columns) * points.Count);
        var result = block.Result;
        result->Count = points.Count;
        result->Length = rows;
        result->YLength = columns;
        result->X = block.AddEach(points, point => point.X.Raw());
        result->Y = block.AddEach(points, point => point.Y.Raw());
        result->Payoffs = block.AddEach(points, point => [point.RowPayoff, point.ColumnPayoff]);
        return result;
    }

    private static CResult* Failure(ErrorKind kind, string message)
    {
        var result = new ResultBlock(new Summary(SolveStatus.Unknown, "", 0, 0, TimeSpan.Zero) { Detail = message }, 0).Result;
        result->Error = kind;
        return result;
    }

    private static List<T> Take<T>(SolutionSet<T> set, long most)
        where T : class => most >= 1
            ? [.. set.Take(int.CreateSaturating(most))]
            : throw new InvalidProblemException($"most must be at least 1, but is {most}");

    private static Summary SummaryOf<T>(SolutionSet<T> set)
        where T : class =>
        new(set.Status, set.Method, set.Pivots, set.Nodes, set.Elapsed) { Proven = set.Proven, Reason = set.Reason, Detail = set.Detail };

    private static CResult* WithExtent<T>(CResult* result, SolutionSet<T> set)
        where T : class
    {
        result->Complete = set.IsComplete ? 1 : 0;
        result->Finite = set.IsFinite switch { true => 1, false => 0, null => -1 };
        return result;
    }
}
