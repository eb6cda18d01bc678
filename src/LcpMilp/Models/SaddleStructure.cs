namespace LcpMilp.Models;

/// <summary>
/// What positive factors on the rows, which change no solution, can make of M. Optimality conditions have two sides, the primal and
/// the dual variables, with M = [P −Aᵀ; A G]. If P and G are symmetric, negating the dual rows makes the whole symmetric, and
/// quasi-definite if M is monotone.
/// </summary>
internal sealed class SaddleStructure
{
    /// <summary>Two entries this close, relatively, mirror each other.</summary>
    public const double Rounding = 1e-11;

    /// <summary>Row factors beyond this are no choice of units: they grow along a chain, as under convection.</summary>
    private const double WidestFactor = 1e20;

    private readonly ProblemMatrix matrix;

    /// <summary>Mⱼᵢ in the place of Mᵢⱼ.</summary>
    private readonly double[] mirror;
    private readonly bool[] isCurved;

    private SaddleStructure(ProblemMatrix matrix)
    {
        int n = matrix.RowCount;
        this.matrix = matrix;
        mirror = MirrorImages(matrix);
        isCurved = new bool[n];
        for (int i = 0; i < n; i++)
        {
            isCurved[i] = matrix.ColumnsOf(i).BinarySearch(i) >= 0;
        }

        (RowFactors, Signs) = (new double[n], new sbyte[n]);
        bool hasMirrors = !mirror.AsSpan().Contains(0);
        IsSymmetric = hasMirrors && FitFactors(Fit.EveryEntry) && FitSigns(everyEntry: true);
        if (!IsSymmetric)
        {
            // Rows that need no factors for the constraints' sake are probably in the right units already.
            if (!(FitFactors(Fit.Constraints) && RowFactors.AsSpan().ContainsAnyExcept(1) && FitFactors(Fit.ConstraintsAndLinks)))
            {
                RowFactors.AsSpan().Fill(1);
            }

            if (!FitSigns(everyEntry: false))
            {
                Signs.AsSpan().Fill(1);
            }
        }

        HasTwoSides = Signs.AsSpan().Contains((sbyte)-1);
        IsLinear = IsSymmetric && !isCurved.AsSpan().Contains(true) && JoinsOnlyOppositeSides();
    }

    private SaddleStructure(ProblemMatrix matrix, double factor, sbyte sign)
    {
        (this.matrix, mirror, isCurved) = (matrix, [], []);
        (RowFactors, Signs) = (new double[matrix.RowCount], new sbyte[matrix.RowCount]);
        RowFactors.AsSpan().Fill(factor);
        Signs.AsSpan().Fill(sign);
    }

    private enum Fit
    {
        EveryEntry,

        /// <summary>The entries in a row or column whose diagonal entry is zero.</summary>
        Constraints,

        /// <summary>Those, and one entry between any two parts that they leave unconnected.</summary>
        ConstraintsAndLinks,
    }

    /// <summary>They make M symmetric up to signs if any do, and otherwise skew-symmetric wherever a monotone matrix must be.</summary>
    public double[] RowFactors { get; }

    /// <summary>One on the primal side and minus one on the dual side. All are one if there are no two sides.</summary>
    public sbyte[] Signs { get; }

    /// <summary>Whether the rows times their factors and signs are symmetric.</summary>
    public bool IsSymmetric { get; }

    public bool HasTwoSides { get; }

    /// <summary>Whether P and G are zero, as in the optimality conditions of a linear program.</summary>
    public bool IsLinear { get; }

    public static SaddleStructure Of(ProblemMatrix matrix) => new(matrix);

    /// <summary>One side, with the rows as they are.</summary>
    public static SaddleStructure None(ProblemMatrix matrix) => new(matrix, factor: 1, sign: 1);

    private static double[] MirrorImages(ProblemMatrix matrix)
    {
        // Reading by rows meets the entries of each column in order, so one cursor per row finds every mirror image.
        int[] start = matrix.RowStart, columns = matrix.Columns, cursor = start[..^1];
        double[] images = new double[matrix.NonzeroCount];
        for (int i = 0; i < cursor.Length; i++)
        {
            for (int k = start[i]; k < start[i + 1]; k++)
            {
                int j = columns[k], at = cursor[j], end = start[j + 1];
                while (at < end && columns[at] < i)
                {
                    at++;
                }

                cursor[j] = at;
                images[k] = at < end && columns[at] == i ? matrix.Values[at] : 0;
            }
        }

        return images;
    }

    /// <summary>Gives mirror images the same size. False if those that must have it cannot.</summary>
    private bool FitFactors(Fit fit)
    {
        double[] factors = RowFactors;
        Array.Clear(factors);
        int[] queue = new int[factors.Length];
        double[] offers = new double[fit == Fit.ConstraintsAndLinks ? factors.Length : 0];
        List<int> offered = [];
        for (int root = 0, head = 0, tail = 0, taken = 0; root < factors.Length;)
        {
            int next = taken < offered.Count ? offered[taken++] : root++;
            if (factors[next] == 0)
            {
                (factors[next], queue[tail++]) = (offers.Length > 0 && offers[next] > 0 ? offers[next] : 1, next);
            }

            for (; head < tail; head++)
            {
                int i = queue[head];
                for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
                {
                    int j = matrix.Columns[k];
                    double wanted = factors[i] * Math.Abs(matrix.Values[k] / mirror[k]);
                    bool isNew = factors[j] == 0 && wanted is < WidestFactor and > 1 / WidestFactor;
                    if (fit != Fit.EveryEntry && isCurved[i] && isCurved[j])
                    {
                        if (isNew && fit == Fit.ConstraintsAndLinks && offers[j] == 0)
                        {
                            offers[j] = wanted;
                            offered.Add(j);
                        }
                    }
                    else if (isNew)
                    {
                        (factors[j], queue[tail++]) = (wanted, j);
                    }
                    else if (!(Math.Abs(wanted - factors[j]) <= Rounding * factors[j]))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>Puts on opposite sides two variables whose entries differ in sign: always, or if one has no diagonal entry.</summary>
    private bool FitSigns(bool everyEntry)
    {
        sbyte[] signs = Signs;
        Array.Clear(signs);
        int[] queue = new int[signs.Length];

        // A connected part takes its first curved variable for primal, or failing that its first variable.
        for (int turn = 0, head = 0, tail = 0; turn < 2 * signs.Length; turn++)
        {
            int root = turn < signs.Length ? turn : turn - signs.Length;
            if (signs[root] == 0 && (isCurved[root] || turn >= signs.Length))
            {
                (signs[root], queue[tail++]) = (1, root);
            }

            for (; head < tail; head++)
            {
                int i = queue[head];
                for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
                {
                    int j = matrix.Columns[k];
                    bool isSkew = mirror[k] != 0 && (mirror[k] < 0) != (matrix.Values[k] < 0);
                    isSkew &= everyEntry || !isCurved[i] || !isCurved[j];
                    sbyte wanted = (sbyte)(isSkew ? -signs[i] : signs[i]);
                    if (signs[j] == 0)
                    {
                        (signs[j], queue[tail++]) = (wanted, j);
                    }
                    else if (signs[j] != wanted)
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    private bool JoinsOnlyOppositeSides()
    {
        for (int i = 0; i < Signs.Length; i++)
        {
            foreach (int j in matrix.ColumnsOf(i))
            {
                if (Signs[i] == Signs[j])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
