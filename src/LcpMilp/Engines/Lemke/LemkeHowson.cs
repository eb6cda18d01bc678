using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>
/// The Lemke-Howson method, for M = [0 A; B 0] in any order of the pairs, with A and B positive and q negative. Path lengths vary
/// hugely with the pair that is left open, so it tries them in turn under an allowance that doubles after each round.
/// </summary>
internal static class LemkeHowson
{
    private const int FirstAllowance = 16;

    public static bool Applies(Lcp problem)
    {
        var m = problem.M;
        if (problem.Order < 2 || m.ColumnsOf(0).IsEmpty || m.ColumnsOf(0)[0] == 0)
        {
            return false;
        }

        ReadOnlySpan<int> second = m.ColumnsOf(0), first = m.ColumnsOf(second[0]);
        bool fits = first.Length + second.Length == problem.Order;
        for (int i = 0; fits && i < problem.Order; i++)
        {
            bool isSecond = second.BinarySearch(i) >= 0;
            fits = problem.Q[i] < 0 && isSecond != first.BinarySearch(i) >= 0 && m.ColumnsOf(i).SequenceEqual(isSecond ? first : second);
        }

        foreach (double value in m.Values.AsSpan(0, fits ? m.NonzeroCount : 0))
        {
            fits &= value > 0;
        }

        return fits;
    }

    /// <summary>Solves the problem, or gives up once every path has been lost to rounding.</summary>
    public static Outcome Run(Lcp problem, IPointCheck check, SolveContext context)
    {
        int n = problem.Order;
        var engine = new Engine(Scaling.Of(PairedSystem.From(problem)), context);
        using var start = new Vertex(engine.System);
        using var vertex = start.NewTwin();
        var path = new ComplementaryPath(vertex, n, context);
        bool anyCut = true;
        for (long allowance = FirstAllowance; anyCut && allowance < int.MaxValue; allowance *= 2)
        {
            anyCut = false;
            for (int open = 0; open < n && context.Stop is null; open++)
            {
                vertex.CopyFrom(start);
                var end = Walk(path, open, allowance);
                anyCut |= end == PathEnd.Cut;
                if (end == PathEnd.Complementary && engine.Accepted(vertex, check) is { } point)
                {
                    return Outcome.Solved(point);
                }
            }
        }

        return context.Stop is null ? Outcome.Unknown(StopReason.NumericalTrouble) : context.Stopped;
    }

    private static PathEnd Walk(ComplementaryPath path, int open, long allowance)
    {
        int bestReply = path.Lift(open);
        int leaving = bestReply < 0 ? -1 : path.Lift(path.ComplementOf(bestReply));
        return leaving < 0 ? PathEnd.Lost
            : leaving == path.ComplementOf(open) ? PathEnd.Complementary
            : path.Follow(path.ComplementOf(leaving), (open, path.ComplementOf(open)), allowance);
    }
}
