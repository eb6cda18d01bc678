using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// A problem of contact with friction in its forces alone: velocities u = q + Wx, bounds on the forces x, and <see cref="FrictionCone"/>s.
/// The sliding speeds are left out, opposite directions are merged, and W has a diagonal of ones.
/// </summary>
internal sealed class ContactForm
{
    /// <summary>Two directions are opposite if their block of M, and their constants, cancel to this share.</summary>
    private const double Cancelled = 1e-12;

    private const int None = -1;

    private readonly MixedLcp problem;
    private readonly int[] variables;
    private readonly double[] units;

    private ContactForm(MixedLcp problem, double[] diagonal, int[] owner, int[] opposite)
    {
        this.problem = problem;
        int[] forceOf = new int[problem.Order];
        int count = 0;
        for (int i = 0; i < forceOf.Length; i++)
        {
            bool isForce = diagonal[i] > 0 && (opposite[i] == None || opposite[i] > i);
            forceOf[i] = isForce ? count++ : None;
        }

        (variables, units) = (new int[count], new double[count]);
        (Q, Lower, Upper) = (new double[count], new double[count], new double[count]);
        for (int i = 0; i < forceOf.Length; i++)
        {
            if (forceOf[i] is >= 0 and var k)
            {
                (variables[k], units[k]) = (i, 1 / Math.Sqrt(diagonal[i]));
                Q[k] = problem.Q[i] * units[k];
                Lower[k] = opposite[i] == None ? problem.Lower[i] / units[k] : double.NegativeInfinity;
                Upper[k] = problem.Upper[i] / units[k];
            }
        }

        W = problem.M.Part(variables, forceOf, count);
        for (int i = 0; i < count; i++)
        {
            for (int k = W.RowStart[i]; k < W.RowStart[i + 1]; k++)
            {
                W.Values[k] *= units[i] * units[W.Columns[k]];
            }
        }

        List<FrictionCone> cones = [];
        for (int i = 0; i < forceOf.Length; i++)
        {
            if (diagonal[i] == 0)
            {
                cones.Add(ConeOf(i, forceOf, owner, opposite));
            }
        }

        Cones = [.. cones];
    }

    public ProblemMatrix W { get; }

    public double[] Q { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public FrictionCone[] Cones { get; }

    public int Count => Q.Length;

    /// <summary>Null unless some variables are sliding speeds, and all others have a positive diagonal entry.</summary>
    public static ContactForm? Of(MixedLcp problem)
    {
        double[] diagonal = problem.M.Diagonal();
        return Array.Exists(diagonal, entry => entry == 0) && FindOwners(problem, diagonal) is { } owner
            ? new ContactForm(problem, diagonal, owner, FindOpposites(problem, diagonal))
            : null;
    }

    /// <summary>The forces of a point of the problem.</summary>
    public double[] Forces(ReadOnlySpan<double> z)
    {
        double[] x = new double[Count];
        for (int k = 0; k < x.Length; k++)
        {
            x[k] = z[variables[k]] / units[k];
        }

        foreach (var cone in Cones)
        {
            foreach (var (force, _, backward) in cone.Tangents)
            {
                x[force] += backward.Exists ? z[backward.Variable] / backward.Unit : 0;
            }
        }

        return x;
    }

    /// <summary>The point of the problem for forces within their limits, which have these velocities and roles.</summary>
    public double[] Point(double[] x, double[] u, Role[] roles)
    {
        double[] z = new double[problem.Order];
        for (int k = 0; k < x.Length; k++)
        {
            int i = variables[k];
            double inside = x[k] >= Upper[k] ? problem.Upper[i] : Math.Clamp(x[k] * units[k], problem.Lower[i], problem.Upper[i]);
            z[i] = (x[k] <= Lower[k] ? problem.Lower[i] : inside) + 0.0;
        }

        foreach (var cone in Cones)
        {
            bool maySlide = cone.Limit(x) <= 0;
            double speed = 0;
            foreach (var (force, forward, backward) in cone.Tangents)
            {
                maySlide |= roles[force] is Role.Forward or Role.Backward;
                speed = Math.Max(speed, Math.Max(-u[force] / forward.Push, -u[force] / backward.Push));
                if (x[force] < 0)
                {
                    z[backward.Variable] = x[force] * backward.Unit;
                }
            }

            z[cone.Speed] = maySlide ? speed + 0.0 : 0;
        }

        return z;
    }

    public void Velocities(double[] x, double[] u)
    {
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Q[i] + RowTimes(i, x);
        }
    }

    public double RowTimes(int row, double[] x)
    {
        var columns = W.ColumnsOf(row);
        var values = W.ValuesOf(row);
        double sum = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            sum += values[k] * x[columns[k]];
        }

        return sum;
    }

    private static bool IsNonnegative(MixedLcp problem, int i) => problem.Lower[i] == 0 && double.IsInfinity(problem.Upper[i]);

    /// <summary>For each variable the sliding speed whose row limits it. Null if the rows without a diagonal are no cones.</summary>
    private static int[]? FindOwners(MixedLcp problem, double[] diagonal)
    {
        var m = problem.M;
        int[] owner = new int[problem.Order];
        Array.Fill(owner, None);
        for (int i = 0; i < owner.Length; i++)
        {
            if (diagonal[i] < 0 || (diagonal[i] == 0 && !(IsNonnegative(problem, i) && problem.Q[i] >= 0)))
            {
                return null;
            }

            for (int k = m.RowStart[i], normals = 0; diagonal[i] == 0 && k < m.RowStart[i + 1]; k++)
            {
                int j = m.Columns[k];
                bool isTangent = m.Values[k] < 0;
                bool fits = isTangent
                    ? owner[j] == None && IsNonnegative(problem, j) && m[j, i] > 0
                    : ++normals == 1 && problem.Lower[j] >= 0;
                if (!fits || diagonal[j] <= 0)
                {
                    return null;
                }

                owner[j] = isTangent ? i : owner[j];
            }
        }

        for (int i = 0; i < owner.Length; i++)
        {
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                int j = m.Columns[k];
                bool isStraySpeed = diagonal[j] == 0 && owner[i] != j;
                bool isLimitedNormal = diagonal[i] == 0 && m.Values[k] > 0 && owner[j] != None;
                if (isStraySpeed || isLimitedNormal)
                {
                    return null;
                }
            }
        }

        return owner.AsSpan().ContainsAnyExcept(None) ? owner : null;
    }

    /// <summary>In a semidefinite matrix, a singular block of order two shows that the whole rows and columns are in proportion.</summary>
    private static int[] FindOpposites(MixedLcp problem, double[] diagonal)
    {
        var m = problem.M;
        int[] opposite = new int[problem.Order];
        Array.Fill(opposite, None);
        for (int speed = 0; speed < opposite.Length; speed++)
        {
            for (int a = m.RowStart[speed], end = m.RowStart[speed + 1]; diagonal[speed] == 0 && a < end; a++)
            {
                for (int b = a + 1, i = m.Columns[a]; b < end && m.Values[a] < 0 && opposite[i] == None; b++)
                {
                    int j = m.Columns[b];
                    double ratio = m[j, i] / diagonal[i];
                    if (m.Values[b] < 0 && opposite[j] == None && ratio < 0
                        && AreEqual(ratio * m[i, j], diagonal[j]) && AreEqual(ratio * problem.Q[i], problem.Q[j]))
                    {
                        (opposite[i], opposite[j]) = (j, i);
                    }
                }
            }
        }

        return opposite;
    }

    private static bool AreEqual(double a, double b) => Math.Abs(a - b) <= Cancelled * Math.Abs(b);

    private FrictionCone ConeOf(int speed, int[] forceOf, int[] owner, int[] opposite)
    {
        var m = problem.M;
        var (normal, friction) = (None, 0.0);
        List<Tangent> tangents = [];
        foreach (int i in m.ColumnsOf(speed))
        {
            int force = forceOf[i], j = opposite[i];
            if (owner[i] != speed)
            {
                (normal, friction) = (force, m[speed, i] * units[force]);
            }
            else if (force != None)
            {
                double unit = units[force];
                var forward = new Direction(i, unit, -m[speed, i] * unit, m[i, speed] * unit);
                double backUnit = j == None ? 0 : unit * m[i, i] / m[i, j];
                var backward = j == None
                    ? Direction.None
                    : new(j, backUnit, -m[speed, j] * backUnit, m[j, speed] * unit * m[i, i] / m[j, i]);
                tangents.Add(new Tangent(force, forward, backward));
            }
        }

        return new FrictionCone(speed, normal, friction, problem.Q[speed], [.. tangents]);
    }
}
