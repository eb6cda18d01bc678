using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>
/// The way back through one transform. Multipliers y are by row, and stand for the bound that the identity
/// cᵀx = (c − Aᵀy)ᵀx + yᵀ(rows − constants) gives within the variables' bounds. Undone, they give at least that bound on the source,
/// once the sides that the transform forced hold there too.
/// </summary>
/// <param name="columns">For points and rays.</param>
/// <param name="rows">Makes the one for multipliers, which most solves never ask for.</param>
internal sealed class Undo(Recovery columns, Func<Recovery> rows)
{
    public Recovery Columns => columns;

    public Recovery Rows => field ??= rows();

    public double[] Point(ReadOnlySpan<double> point) => columns.Apply(point, isDirection: false);

    public double[] Ray(ReadOnlySpan<double> ray) => columns.Apply(ray, isDirection: true);

    /// <param name="multipliers">By row of the result.</param>
    /// <param name="isFarkas">Whether they leave out the cost, and so show that no point exists if their bound is positive.</param>
    public double[] Multipliers(ReadOnlySpan<double> multipliers, bool isFarkas) => Rows.Apply(multipliers, isDirection: isFarkas);
}

/// <summary>A model as a transform has rewritten it, and the way back.</summary>
internal sealed record Transform(PairedSystem Result, Undo Undo);

/// <summary>The same where the result is square. Its points and multipliers are those of its model.</summary>
internal sealed record SquareTransform(MixedLcp Result, Undo Undo);
