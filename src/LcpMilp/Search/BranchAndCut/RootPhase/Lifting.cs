using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// The first level of the reformulation-linearisation technique (RLT): each product in the pairs' equations gets a column, and the
/// equations become rows. That gains over McCormick cuts only where two equations share a product, as those of a quadratic program do.
/// </summary>
internal static class Lifting
{
    private const int MostProducts = 1400;

    /// <summary>
    /// The lifted system, and the relaxation carried over without its cuts; null where lifting is too large or cannot gain.
    /// </summary>
    public static (SearchSystem Search, Relaxation Relaxation)? Of(SearchSystem plain, Relaxation relaxation)
    {
        bool IsBounded(int j) => double.IsFinite(relaxation.Upper[j] - relaxation.Lower[j]);
        var equations = Array.FindAll(PairProduct.AllOf(plain), e => IsBounded(e.Column) && e.Products.All(term => IsBounded(term.Column)));
        Dictionary<(int, int), int> columnOf = [];
        int uses = 0, columns = plain.System.Columns;
        foreach (var factors in equations.SelectMany(e => e.Products.Select(term => Factors(e, term.Column))))
        {
            uses += factors.First == factors.Second ? 2 : 1;
            if (columnOf.TryAdd(factors, columns + columnOf.Count) && columnOf.Count > MostProducts)
            {
                return null;
            }
        }

        if (columnOf.Count == 0 || plain.System.Variables > MostProducts || (2 * uses < 3 * columnOf.Count && !plain.Settings.ForcesCuts))
        {
            return null;
        }

        Product[] products =
            [.. columnOf.Select(entry => new Product(entry.Key.Item1, entry.Key.Item2, entry.Value)).OrderBy(p => p.Column)];
        var system = Lifted(plain.System, relaxation, products, Array.ConvertAll(equations, e => RowOf(e, columnOf)));
        var search = Over(plain, system, products);
        double[] Carried(double[] bounds, double[] lifted) =>
            [.. bounds[..columns], .. lifted[columns..system.Columns], .. bounds[columns..], .. lifted[^equations.Length..]];
        return (search, new Relaxation(Carried(relaxation.Lower, system.Lower), Carried(relaxation.Upper, system.Upper), []));
    }

    /// <summary>The search of a system that was lifted from the plain one.</summary>
    public static SearchSystem Over(SearchSystem plain, PairedSystem system, Product[] products)
    {
        // The rows are sparse, but the program is so degenerate that it needs the dense tableau's exact edge lengths.
        var settings = plain.Settings with { NewTableau = lifted => new DenseTableau(lifted) };
        return new SearchSystem(plain.Scaling.Extended(system), plain.Incumbent, plain.Context, settings) { Products = products };
    }

    private static (int First, int Second) Factors(PairProduct equation, int other) =>
        (Math.Min(equation.Column, other), Math.Max(equation.Column, other));

    private static (double Constant, (int Column, double Value)[] Terms) RowOf(
        PairProduct equation, Dictionary<(int, int), int> columnOf) =>
        (equation.Constant,
            [.. equation.Linear, .. equation.Products.Select(term => (columnOf[Factors(equation, term.Column)], term.Value))]);

    private static PairedSystem Lifted(
        PairedSystem system, Relaxation box, Product[] products, (double Constant, (int Column, double Value)[] Terms)[] rows)
    {
        const double margin = 1e-11;
        int columns = system.Columns;
        var ranges = Array.ConvertAll(products, product => RangeOf(product, box));
        double[] lower = [.. box.Lower[..columns], .. ranges.Select(range => range.Least)];
        double[] upper = [.. box.Upper[..columns], .. ranges.Select(range => range.Most)];
        double Magnitude(int j) => Math.Max(Math.Abs(lower[j]), Math.Abs(upper[j])) is var size && double.IsFinite(size) ? size : 1;
        var matrix = new MatrixBuilder(system.Rows + rows.Length, 2 * system.Matrix.NonzeroCount);
        for (int i = 0; i < system.Rows; i++)
        {
            matrix.AddRowOf(system.Matrix, i);
            matrix.EndRow();
        }

        foreach (var (_, terms) in rows)
        {
            foreach (var group in terms.GroupBy(term => term.Column).OrderBy(group => group.Key))
            {
                matrix.Add(group.Key, group.Sum(term => term.Value));
            }

            matrix.EndRow();
        }

        // An equation holds only up to the rounding of its terms.
        double[] play =
            [.. rows.Select(row => margin * (Math.Abs(row.Constant) + row.Terms.Sum(t => Math.Abs(t.Value) * Magnitude(t.Column))))];
        Side Image(Side side) => side.Variable < columns ? side : new Side(side.Code + (2 * products.Length));
        return new PairedSystem(
            matrix.Build(lower.Length),
            [.. system.Constant, .. rows.Select(row => row.Constant)],
            [.. system.Lower[..columns], .. lower[columns..], .. system.Lower[columns..], .. play.Select(size => -size)],
            [.. system.Upper[..columns], .. upper[columns..], .. system.Upper[columns..], .. play],
            Array.ConvertAll(system.Pairs, pair => new Pair(Image(pair.First), Image(pair.Second))))
        { Rounding = system.Rounding };
    }

    private static (double Least, double Most) RangeOf(Product product, Relaxation box)
    {
        var (a, b, _) = product;
        double[] corners =
            [box.Lower[a] * box.Lower[b], box.Lower[a] * box.Upper[b], box.Upper[a] * box.Lower[b], box.Upper[a] * box.Upper[b]];
        return (corners.Min(), corners.Max());
    }
}
