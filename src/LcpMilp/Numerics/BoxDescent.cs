namespace LcpMilp.Numerics;

/// <summary>
/// Descends on cᵀy + ½yᵀQy over the unit box to a stationary point. A sweep of exact steps along the axes chooses a face, and conjugate
/// gradients go on within it. The work is bounded by the size of Q and not by a solve's limits, as a point at a limit needs this too.
/// </summary>
internal sealed class BoxDescent
{
    /// <summary>A slope this small against its terms is zero.</summary>
    private const double Level = 1e-14;

    /// <summary>The entries of Q that may be visited, besides a number of visits to each.</summary>
    private const long LeastWork = 50_000_000, Visits = 200;

    private readonly ProblemMatrix hessian;
    private readonly double[] cost, y;
    private long workLeft;

    private BoxDescent(ProblemMatrix hessian, double[] cost, double[] y) =>
        (this.hessian, this.cost, this.y, workLeft) = (hessian, cost, y, LeastWork + (Visits * hessian.NonzeroCount));

    /// <summary>
    /// It is stationary unless the work ran out. A variable on which Q has no entry ends at the bound that its cost favours.
    /// </summary>
    public static double[] From(ReadOnlySpan<double> start, ProblemMatrix hessian, double[] cost)
    {
        var descent = new BoxDescent(hessian, cost, Array.ConvertAll(start[..cost.Length].ToArray(), value => Math.Clamp(value, 0, 1)));
        while (descent.workLeft > 0 && descent.Sweep())
        {
            descent.FollowFace();
        }

        return descent.y;
    }

    private double Slope(int i)
    {
        workLeft -= 1 + hessian.ColumnsOf(i).Length;
        var (slope, size) = Residuals.Row(hessian, i, cost[i], y);
        return Math.Abs(slope) <= Level * size ? 0 : slope;
    }

    /// <summary>False if nothing moved.</summary>
    private bool Sweep()
    {
        bool hasMoved = false;
        for (int i = 0; i < y.Length; i++)
        {
            double slope = Slope(i), curvature = hessian[i, i], before = y[i];
            if (slope != 0)
            {
                y[i] = Math.Clamp(curvature > 0 ? before - (slope / curvature) : -Math.Sign(slope), 0, 1);
                hasMoved |= y[i] != before;
            }
        }

        return hasMoved;
    }

    /// <summary>Ends at the face's minimum, or at its edge.</summary>
    private void FollowFace()
    {
        int[] free = [.. Enumerable.Range(0, y.Length).Where(i => y[i] is > 0 and < 1)];
        double[] direction = new double[y.Length];
        double last = double.PositiveInfinity;
        for (int step = 0; step <= 2 * free.Length && workLeft > 0; step++)
        {
            double[] slopes = Array.ConvertAll(free, Slope);
            double norm = slopes.Sum(slope => slope * slope), fall = 0, room = double.PositiveInfinity;
            int blocking = -1;
            foreach (var (i, slope) in free.Zip(slopes))
            {
                direction[i] = (norm / last * direction[i]) - slope;
                fall -= slope * direction[i];
                if (direction[i] != 0 && (direction[i] > 0 ? 1 - y[i] : y[i]) / Math.Abs(direction[i]) is var way && way < room)
                {
                    (blocking, room) = (i, way);
                }
            }

            if (!(fall > 0) || blocking < 0)
            {
                return;
            }

            double curvature = free.Sum(i => direction[i] * Residuals.Row(hessian, i, 0, direction).Value);
            double length = curvature > 0 ? Math.Min(room, fall / curvature) : room;
            Array.ForEach(free, i => y[i] = Math.Clamp(y[i] + (length * direction[i]), 0, 1));
            if (length == room)
            {
                y[blocking] = Math.Round(y[blocking]);
                return;
            }

            last = norm;
        }
    }
}
