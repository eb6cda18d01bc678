using LcpMilp.Modelling;

namespace LcpMilp.Formats.Import;

/// <summary>
/// Rows that say a pair as a product: (x + α)·(aᵀy + β) compared with 0, or a sum of products that cannot be negative and is at most 0.
/// </summary>
/// <param name="edit">The model.</param>
/// <param name="switched">The rows whose bounds need not hold.</param>
internal sealed class ZeroProducts(Respelling edit, HashSet<int> switched)
{
    /// <summary>What multiplying out two factors can round away.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The linear rows, by their first variable and their length.</summary>
    private ILookup<(int First, int Length), EditableRow>? linearRows;

    public bool TryPair(int index)
    {
        var row = edit.Rows[index];
        bool hasOneLevel = row.IsEquation || double.IsInfinity(row.Lower) || double.IsInfinity(row.Upper);
        var (first, second, _) = row.Products[0];
        return hasOneLevel && (TryEachTerm(row) || TryFactor(row, index, first) || TryFactor(row, index, second));
    }

    private static double LevelOf(EditableRow row) => double.IsFinite(row.Lower) ? row.Lower : row.Upper;

    private static bool Agree(double first, double second) => Math.Abs(first - second) <= Rounding * Math.Abs(first);

    private bool TryEachTerm(EditableRow row)
    {
        Extent[] ranges = Array.ConvertAll(row.Products, product => RowProducts.RangeOf(edit, product));
        bool allAreZero = (row.Upper == 0 && Array.TrueForAll(ranges, range => range.Least >= 0))
            || (row.Lower == 0 && Array.TrueForAll(ranges, range => range.Most <= 0));
        if (row.Terms.Count > 0 || !allAreZero)
        {
            return false;
        }

        Array.ForEach(row.Products, product => edit.Pair(product.First, product.Second));
        return true;
    }

    /// <summary>Looks for the factor x + α, where x stands in every product.</summary>
    private bool TryFactor(EditableRow row, int index, int x)
    {
        if (!Array.TrueForAll(row.Products, product => product.First == x || product.Second == x))
        {
            return false;
        }

        int Partner(Product product) => product.First == x ? product.Second : product.First;
        List<(int Variable, double Factor)> form = [.. row.Products.Select(product => (Partner(product), product.Coefficient)).Order()];
        var linear = row.Terms.ToDictionary(term => term.Variable, term => term.Factor);
        var others = form.FindAll(term => term.Variable != x);
        double alpha = others is [var lead, ..] ? linear.GetValueOrDefault(lead.Variable) / lead.Factor : 0;
        double beta = linear.GetValueOrDefault(x) - (alpha * form.Find(term => term.Variable == x).Factor);
        linear.Remove(x);
        if (linear.Count != (alpha == 0 ? 0 : others.Count) || !Agree(-LevelOf(row), alpha * beta)
            || !others.TrueForAll(term => Agree(linear.GetValueOrDefault(term.Variable), alpha * term.Factor)))
        {
            return false;
        }

        string name = edit.NameOfRow(index);
        var left = edit.PartsOf([(x, 1)], alpha, SignsOf([(x, 1)], alpha), $"{name}_left");
        var right = edit.PartsOf(form, beta, SignsOf(form, beta), $"{name}_right");
        if (double.IsFinite(row.Upper))
        {
            edit.Pair(left.Positive, right.Positive);
            edit.Pair(left.Negative, right.Negative);
        }

        if (double.IsFinite(row.Lower))
        {
            edit.Pair(left.Positive, right.Negative);
            edit.Pair(left.Negative, right.Positive);
        }

        return true;
    }

    /// <summary>The signs that a form can have, by the bounds of its variables and by any row that states the same form.</summary>
    private Extent SignsOf(List<(int Variable, double Factor)> form, double constant)
    {
        linearRows ??= edit.Rows.Take(edit.Source.RowCount)
            .Where((row, i) => row is { Products: [], Terms: [_, ..] } && !switched.Contains(i))
            .ToLookup(row => (row.Terms[0].Variable, row.Terms.Count));
        List<Extent> ranges = [RowProducts.RangeOf(edit, form, constant)];
        foreach (var row in linearRows[(form[0].Variable, form.Count)])
        {
            double ratio = form[0].Factor / row.Terms[0].Factor;
            if (form.Zip(row.Terms).All(pair => pair.First == (pair.Second.Variable, ratio * pair.Second.Factor)))
            {
                ranges.Add((Extent.Of(ratio) * new Extent(row.Lower, row.Upper)) + Extent.Of(constant));
            }
        }

        return new Extent(
            ranges.Exists(range => range.Least >= 0) ? 0 : double.NegativeInfinity,
            ranges.Exists(range => range.Most <= 0) ? 0 : double.PositiveInfinity);
    }
}
