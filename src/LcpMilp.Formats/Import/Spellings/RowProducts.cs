using LcpMilp.Modelling;

namespace LcpMilp.Formats.Import;

/// <summary>Takes the products out of the rows: as linear terms, as a part of the objective, or as pairs. Any other is refused.</summary>
internal static class RowProducts
{
    public static void Remove(Respelling edit)
    {
        int[] quadratic = [.. edit.Source.RowProducts.Keys.Order()];
        Array.ForEach(quadratic, row => MultiplyFixed(edit, row));
        HashSet<int> switched = [.. edit.Conditions.Select(condition => condition.Row), .. edit.Source.Indicators.Select(each => each.Row)];
        var zeros = new ZeroProducts(edit, switched);
        foreach (int row in quadratic.Where(row => edit.Rows[row].Products.Length > 0 && !switched.Contains(row)))
        {
            if (edit.Rows[row].IsUnbounded || zeros.TryPair(row))
            {
                edit.Rows[row] = edit.Rows[row].Emptied;
            }
        }

        int[] Left() => Array.FindAll(quadratic, row => edit.Rows[row].Products.Length > 0);
        if (Left() is [_, ..] left)
        {
            new ObjectiveVariables(edit, switched).Eliminate(left.Length);
        }

        if (Left() is [int refused, ..])
        {
            throw new InvalidProblemException($"{edit.Source.Names.Row(refused)} holds a product of variables, which is taken only as "
                + "a pair x y = 0, with a fixed factor, or where the row defines a free variable of the objective");
        }
    }

    public static Extent RangeOf(Respelling edit, IEnumerable<(int Variable, double Factor)> terms, double constant) =>
        terms.Aggregate(Extent.Of(constant), (sum, term) => sum + (Extent.Of(term.Factor) * edit.RangeOf(term.Variable)));

    public static Extent RangeOf(Respelling edit, Product product) => Extent.Of(product.Coefficient)
        * (product.First == product.Second
            ? edit.RangeOf(product.First).Squared
            : edit.RangeOf(product.First) * edit.RangeOf(product.Second));

    private static void MultiplyFixed(Respelling edit, int index)
    {
        bool IsFixed(int j) => edit.Lower[j] == edit.Upper[j];
        var row = edit.Rows[index];
        List<(int Variable, double Factor)> terms = [.. row.Terms];
        foreach (var (first, second, factor) in row.Products.Where(product => IsFixed(product.First) || IsFixed(product.Second)))
        {
            terms.Add(IsFixed(first) ? (second, factor * edit.Lower[first]) : (first, factor * edit.Lower[second]));
        }

        var merged = terms.GroupBy(term => term.Variable, (variable, alike) => (variable, Factor: alike.Sum(term => term.Factor)));
        edit.Rows[index] = row with
        {
            Terms = [.. merged.Where(term => term.Factor != 0).Order()],
            Products = Array.FindAll(row.Products, product => !IsFixed(product.First) && !IsFixed(product.Second)),
        };
    }
}
