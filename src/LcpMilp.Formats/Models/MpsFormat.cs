using LcpMilp.Modelling;
using static LcpMilp.Formats.Models.Constraint;

namespace LcpMilp.Formats.Models;

/// <summary>Free-format MPS, with the SOS and QUADOBJ sections where the model needs them.</summary>
internal static class MpsFormat
{
    public static IEnumerable<string> Lines(Model model)
    {
        string[] names = [.. Enumerable.Range(0, model.VariableCount).Select(model.VariableName)];
        Constraint[][] rows = [.. Enumerable.Range(0, model.RowCount).Select(row => Of(model, row))];
        var constraints = rows.SelectMany(row => row);
        var sets = model.Sos1Sets.SelectMany((set, k) => new[] { $" S1 pair{k}", Line("", names[set.First], "1"), Line("", names[set.Second], "2") });

        // The section holds one triangle of Q in ½xᵀQx, so a square stands there with twice its coefficient.
        var products = model.Products.Select(p => Line(
            "", names[Math.Min(p.First, p.Second)], names[Math.Max(p.First, p.Second)], Number((p.First == p.Second ? 2 : 1) * p.Coefficient)));
        return new[] { $"NAME          {model.Name}", "ROWS", " N  objective" }
            .Concat(constraints.Select(constraint => $" {constraint.Sense}  {constraint.Name}"))
            .Append("COLUMNS").Concat(Columns(model, names, rows))
            .Append("RHS").Concat(constraints.Where(constraint => constraint.Bound != 0).Select(constraint => Line("", "rhs", constraint.Name, Number(constraint.Bound))))
            .Append("BOUNDS").Concat(names.SelectMany((name, j) => Bounds(name, model.Lower[j], model.Upper[j], model.IsInteger[j])))
            .Concat(model.Sos1Sets.IsEmpty ? [] : sets.Prepend("SOS"))
            .Concat(model.Products.IsEmpty ? [] : products.Prepend("QUADOBJ"))
            .Append("ENDATA");
    }

    private static IEnumerable<string> Columns(Model model, string[] names, Constraint[][] rows)
    {
        var byColumns = model.Matrix.Transpose();
        for (int j = 0; j < names.Length; j++)
        {
            if (model.IsInteger[j] && (j == 0 || !model.IsInteger[j - 1]))
            {
                yield return Line("", "marker", "'MARKER'", "'INTORG'");
            }

            // A variable exists only if it has a line here.
            if (model.Cost[j] != 0 || byColumns.RowStart[j] == byColumns.RowStart[j + 1])
            {
                yield return Line("", names[j], "objective", Number(model.Cost[j]));
            }

            for (int k = byColumns.RowStart[j]; k < byColumns.RowStart[j + 1]; k++)
            {
                foreach (var constraint in rows[byColumns.Columns[k]])
                {
                    yield return Line("", names[j], constraint.Name, Number(byColumns.Values[k]));
                }
            }

            if (model.IsInteger[j] && (j == names.Length - 1 || !model.IsInteger[j + 1]))
            {
                yield return Line("", "marker", "'MARKER'", "'INTEND'");
            }
        }
    }

    /// <summary>Readers differ on the default upper bound of an integer, and of a variable with no lower bound, so those are spelt out.</summary>
    private static IEnumerable<string> Bounds(string name, double lower, double upper, bool isInteger)
    {
        if (lower == upper || (double.IsInfinity(lower) && double.IsInfinity(upper)))
        {
            yield return lower == upper ? Line("FX", "bound", name, Number(lower)) : Line("FR", "bound", name);
            yield break;
        }

        if (lower != 0)
        {
            yield return double.IsFinite(lower) ? Line("LO", "bound", name, Number(lower)) : Line("MI", "bound", name);
        }

        if (double.IsFinite(upper) || isInteger)
        {
            yield return double.IsFinite(upper) ? Line("UP", "bound", name, Number(upper)) : Line("PL", "bound", name);
        }
    }

    /// <summary>Short names fall on the columns of the fixed format, since some readers try that first.</summary>
    private static string Line(string kind, string first, string second, string third = "") => $" {kind,-2} {first,-8}  {second,-8}  {third}".TrimEnd();
}
