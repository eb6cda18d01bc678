namespace LcpMilp.Classical;

/// <summary>
/// A mixed LCP as a plain one: z is measured from a finite bound, a free z is the difference of two parts, and a second bound adds
/// a pair of its multiplier and its slack. A monotone problem stays monotone.
/// </summary>
internal sealed class PlainForm : IPointCheck
{
    private readonly IPointCheck check;
    private readonly double[] origin;
    private readonly double[] sign;
    private readonly List<(int Variable, bool IsFree)> extras = [];

    public PlainForm(MixedLcp problem, IPointCheck check)
    {
        this.check = check;
        int n = problem.Order;
        (origin, sign) = (new double[n], new double[n]);
        for (int i = 0; i < n; i++)
        {
            bool hasLower = double.IsFinite(problem.Lower[i]), hasUpper = double.IsFinite(problem.Upper[i]);
            (origin[i], sign[i]) = hasLower ? (problem.Lower[i], 1) : hasUpper ? (problem.Upper[i], -1) : (0, 1);
            if (hasLower == hasUpper)
            {
                extras.Add((i, !hasLower));
            }
        }

        Problem = Restate(problem);
    }

    /// <summary>The plain problem, or null if its constants overflow.</summary>
    public Lcp? Problem { get; }

    public bool Accepts(ReadOnlySpan<double> point) => check.Accepts(ToMixed(point));

    public double[] ToMixed(ReadOnlySpan<double> plain)
    {
        double[] z = new double[origin.Length];
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = origin[i] + (sign[i] * plain[i]);
        }

        for (int k = 0; k < extras.Count; k++)
        {
            z[extras[k].Variable] -= extras[k].IsFree ? plain[z.Length + k] : 0;
        }

        return z;
    }

    private Lcp? Restate(MixedLcp problem)
    {
        int n = problem.Order;
        int[] negativePart = new int[n];
        double[] q = new double[n + extras.Count];
        var entries = new List<MatrixEntry>();
        for (int i = 0; i < n; i++)
        {
            q[i] = sign[i] * Residuals.Row(problem.M, i, problem.Q[i], origin).Value;
        }

        foreach (var (k, (i, isFree)) in extras.Index())
        {
            (negativePart[i], q[n + k]) = isFree ? (n + k, -q[i]) : (0, problem.Upper[i] - problem.Lower[i]);
            entries.AddRange(isFree ? [] : [new MatrixEntry(i, n + k, 1), new MatrixEntry(n + k, i, -1)]);
        }

        foreach (var (i, j, value) in problem.M.Entries)
        {
            for (int part = 0; part < 4; part++)
            {
                bool negatesRow = (part & 1) != 0, negatesColumn = (part & 2) != 0;
                if ((!negatesRow || negativePart[i] > 0) && (!negatesColumn || negativePart[j] > 0))
                {
                    double entry = (negatesRow == negatesColumn ? value : -value) * sign[i] * sign[j];
                    entries.Add(new MatrixEntry(negatesRow ? negativePart[i] : i, negatesColumn ? negativePart[j] : j, entry));
                }
            }
        }

        return Array.TrueForAll(q, double.IsFinite) ? Lcp.FromEntries(entries, q) : null;
    }
}
