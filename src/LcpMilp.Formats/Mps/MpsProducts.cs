using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Mps;

/// <summary>The sections that list the entries of a matrix Q, for the objective or for a row.</summary>
internal sealed class MpsProducts(MpsLines lines, ModelDraft draft)
{
    private readonly HashSet<(int Row, int First, int Second)> inTriangles = [];
    private readonly HashSet<(int Row, int First, int Second)> inWholes = [];
    private bool hasNewVariable;

    /// <summary>The variables that stand in a product.</summary>
    public HashSet<int> Variables { get; } = [];

    /// <param name="row">The row, or <see cref="MpsRows.Objective"/>.</param>
    /// <param name="isTriangle">Whether an entry stands for its mirror image too.</param>
    /// <param name="factor">What xᵀQx is multiplied by.</param>
    public void ReadLine(int row, bool isTriangle, double factor)
    {
        if (lines.Count is not (3 or 5))
        {
            throw lines.Error("expected two variables and a value");
        }

        int first = Variable(0);
        for (int field = 1; field < lines.Count; field += 2)
        {
            int second = Variable(field);
            bool isMirrored = isTriangle && first != second;
            if (first != second && (isTriangle ? inTriangles : inWholes).Add((row, first, second))
                && isMirrored && inTriangles.Contains((row, second, first)))
            {
                throw lines.Error($"{draft.DescribeVariable(first)} has an entry in both triangles; give one, or call the section QMATRIX");
            }

            draft.ProductsOf(row).Add(first, second, lines.Number(field + 1) * (isMirrored ? 2 * factor : factor));
        }
    }

    public void Finish()
    {
        foreach (var (_, first, second) in inWholes.Where(entry => !inWholes.Contains((entry.Row, entry.Second, entry.First))).Take(1))
        {
            draft.Warnings.Add($"the entry of {draft.DescribeVariable(first)} and {draft.DescribeVariable(second)} has no mirror image, "
                + "so it counts once; QMATRIX and QCMATRIX list both triangles");
        }
    }

    private int Variable(int field)
    {
        bool isNew = draft.Find(lines[field]) is null;
        int variable = draft.Variable(lines[field]);
        Variables.Add(variable);
        if (isNew && !hasNewVariable)
        {
            hasNewVariable = true;
            draft.Warnings.Add($"line {lines.Line}: {draft.DescribeVariable(variable)} is not in COLUMNS, and is taken for a new one");
        }

        return variable;
    }
}
