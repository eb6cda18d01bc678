using System.Runtime.InteropServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// An objective such as price × quantity that equals a linear or a convex one on every complementary point, as strong duality makes it in
/// bidding, toll setting and Stackelberg games. The product of a pair's gaps g and h is zero there, so multiples ρ are sought with
///     ½xᵀQx + Σ ρ g h − Σ d s² linear along the equations, and d ≥ 0.
/// That is one linear equation in ρ and d for every two columns that the model's equations leave free. The squares s² are tried only if
/// it fails without them. Points, rays and Farkas multipliers stay as they are.
/// </summary>
internal sealed class ProductObjective
{
    private const long MostWork = AffineForms.MostWork;

    /// <summary>The search for multiples takes more for zero than their check does, lest it solve an equation of rounding errors.</summary>
    private const double Cancelled = 1e-9;

    private readonly PairedSystem model;
    private readonly AffineForms forms;
    private readonly Elimination columns;
    private readonly SolveContext context;

    /// <summary>The objective's products, then those of the pairs, then the squares.</summary>
    private readonly List<Product> products = [];

    private ProductObjective(PairedSystem model, AffineForms forms, Elimination columns, SolveContext context) =>
        (this.model, this.forms, this.columns, this.context) = (model, forms, columns, context);

    private delegate bool MonomialVisitor(int first, int second, ReadOnlySpan<Term> byProduct);

    /// <summary>Null if the objective is convex as it is, or no such multiples were found.</summary>
    public static Transform? Of(PairedSystem model, SolveContext context)
    {
        if (model is not { Quadratic: { } quadratic, Pairs.Length: > 0 } || Convexity.Holds(quadratic, context))
        {
            return null;
        }

        var forms = new AffineForms(model, model.Columns);
        var equations = forms.Equations();
        var columns = forms.Unsolved(equations);
        return AffineForms.Solve(columns, equations, context)
            ? new ProductObjective(model, forms, columns, context).Restate(quadratic)
            : null;
    }

    private bool IsRounding(double sum, double size) => Math.Abs(sum) <= forms.Margin * size;

    private Transform? Restate(ProblemMatrix quadratic)
    {
        int[] curved = [.. Enumerable.Range(0, model.Columns).Where(model.IsCurved)];
        Array.ForEach(curved, j => Add([new(j, 0.5)], AffineForms.Row(quadratic, j), Product.Given));
        Add([new(columns.One, 1)], [.. (model.Cost ?? []).Select((cost, j) => new Term(j, cost))], Product.Given);
        int count = 0;
        foreach (var (first, second) in model.Pairs)
        {
            Add(forms.Gap(first), forms.Gap(second), count++);
        }

        if (Multiples(count, signed: count) is { } linear)
        {
            return Build(linear, []);
        }

        // Beside the columns themselves, what multiplies each in the objective: a price that was written out in the quantities.
        Term[] Cofactor(int j) =>
            Array.ConvertAll(AffineForms.Row(quadratic, j), term => term.Unknown == j ? term with { Factor = term.Factor / 2 } : term);
        Term[][] roots =
        [
            .. Enumerable.Range(0, model.Columns).Select(j => new Term[] { new(j, 1) }),
            .. curved.Select(Cofactor).Where(terms => terms.Length > 1),
        ];
        foreach (var root in roots)
        {
            Add(root, Array.ConvertAll(root, term => term with { Factor = -term.Factor }), count++);
        }

        return Multiples(count, signed: model.Pairs.Length) is { } convex ? Build(convex, roots) : null;
    }

    private void Add(Term[] first, Term[] second, int multiple)
    {
        if (columns.Work < MostWork)
        {
            products.Add(new Product(columns.Reduce(first), columns.Reduce(second), multiple));
        }
    }

    /// <summary>
    /// Multiples with which no product of two columns is left, or null. Those from <paramref name="signed"/> on are not negative.
    /// </summary>
    private double[]? Multiples(int count, int signed)
    {
        var multiples = new Elimination(count, Cancelled);
        List<Term> equation = [];
        bool Cancels(int first, int second, ReadOnlySpan<Term> byProduct)
        {
            equation.Clear();
            foreach (var (product, factor) in byProduct)
            {
                equation.Add(new Term(products[product].Multiple is >= 0 and int multiple ? multiple : multiples.One, factor));
            }

            return second == columns.One || (multiples.Add(CollectionsMarshal.AsSpan(equation)) && multiples.Work < MostWork);
        }

        return columns.Work < MostWork && ForEachMonomial(Cancels) && MakeNonnegative(multiples, signed)
            ? [.. Enumerable.Range(0, count).Select(multiples.ValueOf)]
            : null;
    }

    /// <summary>The dual simplex method without a cost, by Bland's rule.</summary>
    private bool MakeNonnegative(Elimination multiples, int signed)
    {
        for (int d = signed; d < multiples.One; d++)
        {
            if (multiples.ValueOf(d) >= 0)
            {
                continue;
            }

            var definition = multiples.Reduce(new Term(d, 1));
            int entering = Array.FindIndex(definition, term => term.Unknown < signed || term.Factor > 0);
            if (entering < 0 || multiples.Work > MostWork || context.ShouldStop())
            {
                return false;
            }

            multiples.Exchange(d, definition[entering].Unknown);
            d = signed - 1;
        }

        return true;
    }

    /// <summary>Multiplies the products out, and shows what each gives to each monomial. False once the visitor says so.</summary>
    private bool ForEachMonomial(MonomialVisitor visit)
    {
        var factorsWith = new List<(int Product, double Factor, Term[] Other)>?[columns.One + 1];
        foreach (var (k, (first, second, _)) in products.Index())
        {
            Array.ForEach(first, term => (factorsWith[term.Unknown] ??= []).Add((k, term.Factor, second)));
            Array.ForEach(second, term => (factorsWith[term.Unknown] ??= []).Add((k, term.Factor, first)));
        }

        var shares = new List<Term>?[factorsWith.Length];
        List<int> partners = [];
        for (int s = 0; s < factorsWith.Length; s++)
        {
            foreach (var (k, factor, other) in factorsWith[s] ?? [])
            {
                for (int at = other.Length - 1; at >= 0 && other[at].Unknown is var t && t >= s; at--)
                {
                    var share = shares[t] ??= [];
                    if (share.Count == 0)
                    {
                        partners.Add(t);
                    }

                    // A square is met from both of its factors.
                    share.Add(new Term(k, factor * other[at].Factor / (t == s ? 2 : 1)));
                }
            }

            if (context.ShouldStop() || !partners.TrueForAll(t => visit(s, t, CollectionsMarshal.AsSpan(shares[t]))))
            {
                return false;
            }

            partners.ForEach(t => shares[t]?.Clear());
            partners.Clear();
        }

        return true;
    }

    /// <summary>
    /// Multiplies out once more, which checks the multiples and gives the linear cost. Null if more than rounding is left.
    /// </summary>
    private Transform? Build(double[] multiples, Term[][] roots)
    {
        double[] cost = new double[model.Columns + 1];
        bool Collects(int first, int second, ReadOnlySpan<Term> byProduct)
        {
            double sum = 0, size = 0;
            foreach (var (product, factor) in byProduct)
            {
                double share = factor * (products[product].Multiple is >= 0 and int multiple ? multiples[multiple] : 1);
                (sum, size) = (sum + share, size + Math.Abs(share));
            }

            if (second == columns.One && !IsRounding(sum, size))
            {
                cost[first] = sum;
            }

            return double.IsFinite(size) && (second == columns.One || IsRounding(sum, size));
        }

        if (!ForEachMonomial(Collects))
        {
            return null;
        }

        List<MatrixEntry> entries = [];
        foreach (var (root, weight) in roots.Zip(multiples.Skip(model.Pairs.Length)).Where(square => square.Second > 0))
        {
            MatrixEntry Entry(Term a, Term b) => new(a.Unknown, b.Unknown, 2 * weight * (a.Factor * b.Factor));
            entries.AddRange(root.SelectMany(_ => root, Entry));
        }

        var remainder = entries.Count == 0 ? null : ProblemMatrix.FromEntries(model.Columns, model.Columns, entries);
        var edit = new ModelEdit(model with { Cost = cost[..^1], Quadratic = remainder });
        edit.AddToCost(cost[^1]);
        return edit.Build();
    }

    /// <summary>Two sums of free columns, and the number of the unknown multiple of their product.</summary>
    private sealed record Product(Term[] First, Term[] Second, int Multiple)
    {
        /// <summary>In place of that number: it is part of the objective, and counts once.</summary>
        public const int Given = -1;
    }
}
