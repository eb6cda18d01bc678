using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// A model that states the stationary points of a quadratic program over a box, in whatever units and order, and with whatever slacks:
///     y ⊥ λ, 1 − y ⊥ μ, λ = σμ + Gy + g with σ &gt; 0, and the cost k + pᵀy − ½ Σ dσμ with d &gt; 0.
/// On each of its points σμ = −y(Gy + g), so the cost is k + pᵀy + ½yᵀD(Gy + g). If DG is symmetric and p = ½Dg, that has the gradient
/// D(Gy + g), and its minimum over the box is a point of the model.
/// </summary>
internal sealed class BoxConditions
{
    private readonly PairedSystem model;
    private readonly AffineForms forms;
    private readonly Elimination solved;
    private readonly Box[] boxes;

    /// <summary>Each λ in y and μ. The unknowns are the model's columns, then y, then μ.</summary>
    private readonly Term[][] lambdas;

    private BoxConditions(PairedSystem model, AffineForms forms, Elimination solved, Box[] boxes)
    {
        (this.model, this.forms, this.solved, this.boxes) = (model, forms, solved, boxes);
        lambdas = Array.ConvertAll(boxes, box => solved.Reduce(forms.Gap(box.Lambda)));
    }

    /// <summary>The program in y. A constant in its cost is one more column, which is fixed.</summary>
    public PairedSystem Program { get; private set; } = null!;

    private int Order => boxes.Length;

    /// <summary>Null unless the model is that, and its other bounds and rows hold at every stationary point.</summary>
    public static BoxConditions? Of(PairedSystem model, SolveContext context)
    {
        int freedom = model.Columns - Enumerable.Range(0, model.Variables).Count(model.IsFixed);
        if (model is not { Cost: not null, Quadratic: null, Integers: [], Pairs.Length: > 1 } || freedom > model.Pairs.Length)
        {
            return null;
        }

        Pair[] pairs =
            [.. model.Pairs.DistinctBy(pair => (Math.Min(pair.First.Code, pair.Second.Code), pair.First.Code + pair.Second.Code))];
        var forms = new AffineForms(model, model.Columns + pairs.Length);
        var equations = forms.Equations();
        var solved = forms.Unsolved(equations);
        solved.Reluctance.AsSpan(model.Columns).Fill(double.PositiveInfinity);

        // The equations between two columns show which gaps are the two ends of a box.
        bool IsCopy(Term[] equation) => solved.Reduce(equation).Count(term => term.Unknown != solved.One) <= 2;
        if (!equations.Where(IsCopy).All(equation => solved.Add(equation)) || BoxesOf(pairs, forms, solved) is not { } boxes)
        {
            return null;
        }

        IEnumerable<Term[]> Naming(Box box, int i) =>
        [
            [.. forms.Gap(box.Bottom), new(model.Columns + i, -box.Width)],
            [.. forms.Gap(box.Mu), new(model.Columns + boxes.Length + i, -1)],
        ];
        if (!AffineForms.Solve(solved, [.. boxes.SelectMany(Naming), .. equations], context)
            || Enumerable.Range(0, model.Columns).Any(solved.IsFree))
        {
            return null;
        }

        var conditions = new BoxConditions(model, forms, solved, boxes);
        return conditions.TryStateProgram() && conditions.NeedsNoOtherBound(pairs) ? conditions : null;
    }

    /// <summary>The y of a point of the model.</summary>
    public double[] PlaceOf(double[] point) =>
    [
        .. boxes.Select(box => model.GapAt(box.Bottom, point) / box.Width),
        .. Program.Lower[Order..],
    ];

    /// <summary>The model's point for a stationary point of the program.</summary>
    public double[] PointOf(double[] stationary)
    {
        var steps = new RecoveryBuilder();
        void Solve(int target, double pivot, Term[] sum, double lower, double upper) => steps.Add(
            new RecoveryStep(target, pivot, FactorOf(sum, solved.One)) { Lower = lower, Upper = upper },
            [.. sum.Where(term => term.Unknown != solved.One).Select(term => (term.Unknown, term.Factor))]);

        for (int j = 0; j < model.Columns; j++)
        {
            Solve(j, -1, solved.Reduce(new Term(j, 1)), model.Lower[j], model.Upper[j]);
        }

        foreach (int i in Enumerable.Range(0, Order).Where(i => stationary[i] == 1))
        {
            Solve(Mu(i), FactorOf(lambdas[i], Mu(i)), lambdas[i], 0, double.PositiveInfinity);
        }

        int[] places = [.. Enumerable.Range(model.Columns, Order)];
        return steps.Build(model.Columns, new double[solved.One], places).Apply(stationary, isDirection: false);
    }

    private static double FactorOf(Term[] sum, int unknown) => Array.Find(sum, term => term.Unknown == unknown).Factor;

    /// <summary>Null unless every pair has just one side at an end of a box.</summary>
    private static Box[]? BoxesOf(Pair[] pairs, AffineForms forms, Elimination solved)
    {
        var ends = pairs.SelectMany((pair, p) => new[] { (Pair: p, Sides: pair), (Pair: p, Sides: new Pair(pair.Second, pair.First)) })
            .Select(end => (end.Pair, end.Sides, Gap: solved.Reduce(forms.Gap(end.Sides.First))))
            .Where(end => end.Gap.Count(term => term.Unknown != solved.One) == 1);
        HashSet<int> covered = [];
        List<Box> boxes = [];
        foreach (var ofColumn in ends.GroupBy(end => end.Gap[0].Unknown))
        {
            // The end whose gap is plainest is the bottom, which spares the numbers a change of sign.
            if (ofColumn.OrderBy(end => end.Sides.First.Code).ToArray() is [var bottom, var top]
                && bottom.Gap[0].Factor * top.Gap[0].Factor < 0)
            {
                double width =
                    FactorOf(bottom.Gap, solved.One) - (FactorOf(top.Gap, solved.One) * bottom.Gap[0].Factor / top.Gap[0].Factor);
                if (!(width > 0) || !covered.Add(bottom.Pair) || !covered.Add(top.Pair))
                {
                    return null;
                }

                boxes.Add(new Box(bottom.Sides.First, width, bottom.Sides.Second, top.Sides.Second));
            }
        }

        return covered.Count == pairs.Length ? [.. boxes] : null;
    }

    private int Mu(int i) => model.Columns + Order + i;

    private bool IsPlace(Term term) => term.Unknown < Mu(0);

    /// <summary>False unless the cost is that of the program whose conditions these are.</summary>
    private bool TryStateProgram()
    {
        double[] cost = new double[solved.One + 1], linear = new double[Order];
        Array.ForEach(solved.Reduce([.. model.Cost!.Select((each, j) => new Term(j, each))]), term => cost[term.Unknown] = term.Factor);
        var hessian = new MatrixBuilder();
        for (int i = 0; i < Order; i++)
        {
            double sigma = FactorOf(lambdas[i], Mu(i)), d = -2 * cost[Mu(i)] / sigma, p = cost[model.Columns + i];
            bool hasOwnMu = lambdas[i].Count(term => !IsPlace(term) && term.Unknown != solved.One) == 1 && sigma > 0;
            double half = d * FactorOf(lambdas[i], solved.One) / 2, size = d * lambdas[i].Where(IsPlace).Sum(term => Math.Abs(term.Factor));
            if (!hasOwnMu || !(d > 0) || !(Math.Abs(p - half) <= Rounding.Margin * (size + Math.Abs(p))))
            {
                return false;
            }

            linear[i] = p + half;
            Array.ForEach(Array.FindAll(lambdas[i], IsPlace), term => hessian.Add(term.Unknown - model.Columns, d * term.Factor));
            hessian.EndRow();
        }

        var q = hessian.Build(Order);
        if (!q.Entries.All(entry => Math.Abs(entry.Value - q[entry.Column, entry.Row]) <= Rounding.Margin * Math.Abs(entry.Value)))
        {
            return false;
        }

        double[] ones = [.. linear.Select(_ => 1.0)];
        var symmetric = q.Entries.Select(entry => entry with { Value = (entry.Value + q[entry.Column, entry.Row]) / 2 });
        var edit = new ModelEdit(new PairedSystem(new MatrixBuilder().Build(Order), [], new double[Order], ones, [])
        {
            Cost = linear,
            Quadratic = ProblemMatrix.FromEntries(Order, Order, symmetric),
        });
        edit.AddToCost(cost[solved.One]);
        Program = edit.Build().Result;
        return true;
    }

    /// <summary>Whether the bounds that no pair names follow from the box and from the most that each multiplier can be.</summary>
    private bool NeedsNoOtherBound(Pair[] pairs)
    {
        // A λ is positive only where its y and μ are zero, and a μ only where its y is one and its λ is zero.
        double[] most = [.. new double[model.Columns], .. boxes.Select(_ => 1.0), .. new double[Order]], mostLambda = new double[Order];
        for (int i = 0; i < Order; i++)
        {
            int y = model.Columns + i;
            double[] others = [.. lambdas[i].Where(term => IsPlace(term) && term.Unknown != y).Select(term => term.Factor)];
            double g = FactorOf(lambdas[i], solved.One), leastAtTop = g + FactorOf(lambdas[i], y) + others.Sum(each => Math.Min(0, each));
            mostLambda[i] = Math.Max(0, g + others.Sum(each => Math.Max(0, each)));
            most[Mu(i)] = Math.Max(0, -leastAtTop / FactorOf(lambdas[i], Mu(i)));
        }

        bool IsNonnegative(Term[] gap, double beside = 0)
        {
            double[] least =
                Array.ConvertAll(gap, term => term.Unknown == solved.One ? term.Factor : Math.Min(0, term.Factor) * most[term.Unknown]);
            return beside + least.Sum() >= -Rounding.Margin * least.Sum(Math.Abs);
        }

        bool Follows(Term[] gap)
        {
            if (IsNonnegative(gap))
            {
                return true;
            }

            // In terms of λ it may be plainer.
            if (Array.FindAll(gap, term => !IsPlace(term) && term.Unknown != solved.One) is not [var mu])
            {
                return false;
            }

            int i = mu.Unknown - Mu(0);
            double share = mu.Factor / FactorOf(lambdas[i], mu.Unknown);
            var rest = solved.Reduce([.. gap, .. lambdas[i].Select(term => term with { Factor = -share * term.Factor })]);
            return IsNonnegative(rest, Math.Min(0, share) * mostLambda[i]);
        }

        return Enumerable.Range(0, 2 * model.Variables).Select(code => new Side(code))
            .Except(pairs.SelectMany(pair => new[] { pair.First, pair.Second }))
            .All(side => model.IsFixed(side.Variable) || double.IsInfinity(model.Anchor(side)) || Follows(solved.Reduce(forms.Gap(side))));
    }

    /// <param name="Bottom">The side whose gap is width × y.</param>
    /// <param name="Width">That gap at the top.</param>
    /// <param name="Lambda">The partner of the bottom.</param>
    /// <param name="Mu">The partner of the top.</param>
    private sealed record Box(Side Bottom, double Width, Side Lambda, Side Mu);
}
