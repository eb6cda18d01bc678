using LcpMilp.Models;

namespace LcpMilp.Engines;

/// <summary>A term of a row, the side on which it is largest, and the terms of that side's partners with their values at rest.</summary>
internal readonly record struct PairedTerm(Side Side, double Coefficient, (int Variable, double Coefficient, double AtRest)[] Partners);

/// <summary>The terms of each row that have a partner in the same row. The row's own variable is a term with the coefficient −1.</summary>
internal sealed class PairedTerms(PairedSystem system, Implications implications)
{
    private readonly PairedTerm[]?[] known = new PairedTerm[2 * system.Rows][];
    private readonly double[] coefficients = new double[system.Variables];

    /// <summary>Those of the row times a sign. They are found when first needed.</summary>
    public PairedTerm[] Of(int row, double sign) => known[(2 * row) + (sign > 0 ? 0 : 1)] ??= Find(row, sign);

    private PairedTerm[] Find(int row, double sign)
    {
        int[] variables = [.. system.Matrix.ColumnsOf(row), system.Columns + row];
        var values = system.Matrix.ValuesOf(row);
        for (int k = 0; k < variables.Length; k++)
        {
            coefficients[variables[k]] = k < values.Length ? sign * values[k] : -sign;
        }

        List<PairedTerm> terms = [];
        List<(int, double, double)> partners = [];
        foreach (int v in variables)
        {
            var side = coefficients[v] > 0 ? Side.Upper(v) : Side.Lower(v);
            foreach (var partner in implications.Of(side))
            {
                if (coefficients[partner.Variable] is var b and not 0 && partner.Variable != v)
                {
                    partners.Add((partner.Variable, b, b * system.Anchor(partner)));
                }
            }

            if (partners.Count > 0)
            {
                terms.Add(new PairedTerm(side, coefficients[v], [.. partners]));
                partners.Clear();
            }
        }

        Array.ForEach(variables, v => coefficients[v] = 0);
        return [.. terms];
    }
}
