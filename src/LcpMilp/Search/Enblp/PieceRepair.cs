using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>
/// Judges the z of an MPEC's point. The MPEC is worse conditioned than its LCP, so a z that fails the check is replaced
/// by a vertex of the LCP's nearest piece, if that has one.
/// </summary>
internal sealed class PieceRepair(Scaling lcp, IPointCheck check, SolveContext context) : IPointCheck
{
    private LinearProgram? program;

    /// <summary>The last z that was accepted, in original units.</summary>
    public double[]? Solution { get; private set; }

    public bool AcceptsAsItIs(ReadOnlySpan<double> point) => Keeps(lcp.Unscale(point[..lcp.Scaled.Columns]));

    public bool Accepts(ReadOnlySpan<double> point)
    {
        if (AcceptsAsItIs(point))
        {
            return true;
        }

        program ??= new LinearProgram(lcp.Original, context);
        var answer = program.Solve(Pieces.Nearest(lcp.Scaled, point[..lcp.Scaled.Columns]));
        return answer.Status == LpStatus.Optimal && Keeps(answer.Values[..lcp.Scaled.Columns]);
    }

    private bool Keeps(double[] z)
    {
        bool passes = check.Accepts(z);
        Solution = passes ? z : Solution;
        return passes;
    }
}
