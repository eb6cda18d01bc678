using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// The primal simplex method in exact arithmetic. Every pivot solves from scratch, so it suits a start that is nearly right.
/// A nonbasic variable may rest anywhere within its bounds. Any call may end in <see cref="ExactWork.Continue"/>.
/// </summary>
internal sealed class ExactSimplex
{
    /// <summary>After this many pivots without a move, Bland's rule takes over until the next move.</summary>
    private const int StallsBeforeBland = 12;

    /// <summary>The dual simplex method gives up on one row, so the worst few are tried alone before any pivot.</summary>
    private const int RowsTriedAlone = 3;

    private readonly IntegerRows rows;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double[] resting;
    private readonly SolveContext context;
    private ExactBasis basis;
    private int stalls;

    /// <summary>Takes over the arrays. <paramref name="resting"/> holds a value within the bounds for every variable, in case it is not basic.</summary>
    public ExactSimplex(IntegerRows rows, double[] lower, double[] upper, bool[] basic, double[] resting, SolveContext context)
    {
        (this.rows, this.lower, this.upper, this.resting, this.context) = (rows, lower, upper, resting, context);
        basis = new ExactBasis(rows, basic, IsFixed, context);
        Point = basis.Point(resting);
    }

    private ExactSimplex(ExactSimplex parent)
    {
        (rows, context, basis, Point) = (parent.rows, parent.context, parent.basis, parent.Point);
        (lower, upper, resting) = ([.. parent.lower], [.. parent.upper], [.. parent.resting]);
    }

    /// <summary>All variables.</summary>
    public ExactVector Point { get; private set; }

    /// <summary>The direction along which the cost falls without end, once <see cref="Minimise"/> has found one.</summary>
    public ExactVector Direction { get; private set; }

    public bool Allows(int variable, double value) => lower[variable] <= value && value <= upper[variable];

    /// <summary>A copy, at the same basis, in which a variable is fixed at a value within its bounds.</summary>
    public ExactSimplex WithFixed(int variable, double value)
    {
        var child = new ExactSimplex(this);
        child.lower[variable] = child.upper[variable] = child.resting[variable] = value;
        if (!basis.IsBasic[variable] && resting[variable] != value)
        {
            child.Point = basis.Point(child.resting);
        }

        return child;
    }

    /// <summary>Moves to a feasible point and returns null, or returns the multipliers of a Farkas ray, by row.</summary>
    public BigInteger[]? FindRay()
    {
        double[] violations = Violations();
        if (RayOfHint(violations) is { } ray)
        {
            return ray;
        }

        for (; violations.AsSpan().ContainsAnyExcept(0); violations = Violations())
        {
            var (multipliers, reduced) = basis.Price(violations);
            int entering = ChooseEntering(reduced);
            if (entering < 0)
            {
                return Array.ConvertAll(multipliers, BigInteger.Negate);
            }

            TryMove(entering, -reduced[entering].Sign);
        }

        return null;
    }

    /// <summary>From a feasible point. False if the cost falls without end.</summary>
    public bool Minimise(ReadOnlySpan<double> cost)
    {
        while (true)
        {
            var reduced = basis.Price(cost).ReducedCosts;
            int entering = ChooseEntering(reduced);
            if (entering < 0 || !TryMove(entering, -reduced[entering].Sign))
            {
                return entering < 0;
            }
        }
    }

    /// <summary>The multipliers of the rows at this basis.</summary>
    public ExactVector Duals(ReadOnlySpan<double> cost) => basis.Duals(cost);

    /// <summary>From a feasible point, moves every variable that rests between its bounds until something blocks it.</summary>
    public void MoveToVertex()
    {
        for (int v = 0; v < resting.Length; v++)
        {
            if (!basis.IsBasic[v] && resting[v] != lower[v] && resting[v] != upper[v] && !TryMove(v, -1))
            {
                TryMove(v, 1);
            }
        }
    }

    /// <summary>All variables in lowest terms, which takes a greatest common divisor each.</summary>
    public Rational[] Values()
    {
        double bits = Point.Denominator.GetBitLength();
        ExactWork.Continue(context, effort: Point.Numerators.Count(value => !value.IsZero) * (300 + (bits * (10 + (bits / 500)))));
        return Point.ToRationals();
    }

    private bool IsFixed(int variable) => lower[variable] == upper[variable];

    private int Violation(int v) => Point.Compare(v, lower[v]) < 0 ? -1 : Point.Compare(v, upper[v]) > 0 ? 1 : 0;

    /// <summary>The gradient of the sum of the bound violations.</summary>
    private double[] Violations() => [.. basis.IsBasic.Select((basic, v) => basic ? Violation(v) : 0.0)];

    /// <summary>The ray that floating point may have stopped at: of all the violations large enough for it to see, or of one of the worst.</summary>
    private BigInteger[]? RayOfHint(double[] violations)
    {
        double Size(int v) => Math.Max(lower[v] - Point.Round(v), Point.Round(v) - upper[v]);
        int[] violated = [.. Enumerable.Range(0, violations.Length).Where(v => violations[v] != 0).OrderByDescending(Size)];
        int[] visible = [.. violated.TakeWhile(v => Size(v) > Tolerances.Feasibility)];
        foreach (int[] part in violated.Take(RowsTriedAlone).Chunk(1).Append(visible).Where(part => part.Length > 0 && part.Length < violated.Length))
        {
            double[] cost = new double[violations.Length];
            Array.ForEach(part, v => cost[v] = violations[v]);
            var (multipliers, reduced) = basis.Price(cost);
            if (ChooseEntering(reduced) < 0)
            {
                return Array.ConvertAll(multipliers, BigInteger.Negate);
            }
        }

        return null;
    }

    private int ChooseEntering(BigInteger[] reduced)
    {
        int best = -1;
        for (int v = 0; v < reduced.Length; v++)
        {
            bool improves = reduced[v].Sign < 0 ? resting[v] < upper[v] : reduced[v].Sign > 0 && resting[v] > lower[v];
            if (improves && (best < 0 || (stalls < StallsBeforeBland && BigInteger.Abs(reduced[v]) > BigInteger.Abs(reduced[best]))))
            {
                best = v;
            }
        }

        return best;
    }

    /// <summary>Follows an edge to the first variable that reaches a bound, from either side. False if none does.</summary>
    private bool TryMove(int entering, int direction)
    {
        Direction = basis.Edge(entering, direction);
        var edge = Direction.Numerators;
        (int Variable, double Bound, BigInteger Distance, BigInteger Speed) block = (-1, 0, BigInteger.One, BigInteger.Zero);
        for (int v = 0; v < edge.Length; v++)
        {
            if (edge[v].IsZero || BoundAhead(v, edge[v].Sign) is not { } bound)
            {
                continue;
            }

            var (excess, factor) = Point.Excess(v, bound);
            BigInteger distance = BigInteger.Abs(excess), speed = factor.Times(BigInteger.Abs(edge[v]));
            if (distance * block.Speed < block.Distance * speed)
            {
                block = (v, bound, distance, speed);
            }
        }

        if (block.Variable >= 0)
        {
            stalls = block.Distance.IsZero ? stalls + 1 : 0;
            resting[block.Variable] = block.Bound;
            Exchange(entering, block.Variable);
            Point = block.Distance.IsZero ? Point : basis.Point(resting);
        }

        return block.Variable >= 0;
    }

    private double? BoundAhead(int variable, int direction)
    {
        int violation = Violation(variable);
        double bound = (violation == 0 ? direction : violation) > 0 ? upper[variable] : lower[variable];
        return violation != direction && double.IsFinite(bound) ? bound : null;
    }

    private void Exchange(int entering, int leaving)
    {
        bool[] basic = [.. basis.IsBasic];
        basic[entering] = true;
        basic[leaving] = false;
        basis = entering == leaving ? basis : new ExactBasis(rows, basic, IsFixed, context);

        // The new basis is nonsingular, so it comes back changed only if the prime divides its determinant.
        ExactWork.Continue(context, basic.AsSpan().SequenceEqual(basis.IsBasic));
    }
}
