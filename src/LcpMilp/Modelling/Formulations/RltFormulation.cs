using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>
/// Every inequality of K times xₖ and times 1 − xₖ, with yₖ standing for xₖz:
/// min Σₖ (qₖxₖ + Mₖyₖ) with 0 ≤ Myₖ + qxₖ ≤ Mz + q, 0 ≤ yₖ ≤ z, yₖₖ = zₖ and x binary.
/// Every solution gives a point of value zero. The converse needs K bounded, so a zero must be confirmed by an LP.
/// </summary>
internal sealed class RltFormulation() : Formulation("rlt", ModelFeatures.None)
{
    /// <summary>What an entry costs in the model and in the several copies that a solver makes of it.</summary>
    private const double BytesPerEntry = 300;
    private const double BytesPerGigabyte = 1e9;

    internal override bool TakesGlcp => true;

    /// <summary>The model with the objective term of each pair times a weight, or null if the solve was told to stop first.</summary>
    public static EncodedModel? Encode(ModelSource source, Func<Pair, double> weight)
    {
        var pairs = source.System.Pairs;
        var builder = new ModelBuilder(source.Name) { ObjectiveFloor = 0 };
        source.AddColumns(builder);
        int firstSwitch = source.System.Columns;
        for (int k = 0; k < pairs.Length; k++)
        {
            builder.AddBinary(new Label("x", k));
        }

        // With a pair, the rows of K are sums of its products.
        for (int i = 0; pairs.Length == 0 && i < source.System.Rows; i++)
        {
            source.AddRow(builder, i);
        }

        Face[] faces = [.. source.Faces().Select(side => new Face(side, $"{source.NameOf(side)}_times_x", $"{source.NameOf(side)}_times_not_x"))];
        for (int k = 0; k < pairs.Length; k++)
        {
            if (source.Context.ShouldStop())
            {
                return null;
            }

            int x = firstSwitch + k, y = source.AddShrunkColumns(builder, j => new Label("y", k, j));
            foreach (var face in faces)
            {
                AddProducts(builder, source, face, k, x, y);
            }

            double factor = weight(pairs[k]);
            source.GatherGap(builder, pairs[k].Second, y, factor).Term(x, factor * source.GapConstant(pairs[k].Second)).AddToObjective();
        }

        return new EncodedModel(builder.Build(), pairs) { Goal = Goal.Zero, FirstSwitch = firstSwitch };
    }

    internal override EncodedModel? Encode(ModelSource source) => Encode(source, _ => 1);

    private protected override void RequireRoom(PairedSystem system)
    {
        double pairs = system.Pairs.Length;
        double variables = (pairs * (system.Columns + 1)) + system.Columns;
        double entries = pairs * ((3.0 * system.Matrix.NonzeroCount) + (2.0 * system.Variables));
        long memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (entries * BytesPerEntry > memory || entries > int.MaxValue / 4)
        {
            throw new UnsupportedSolveException(FormattableString.Invariant(
                $"the rlt model is too large: {variables:N0} variables and up to {entries:N0} nonzeros need about {entries * BytesPerEntry / BytesPerGigabyte:N0} GB, and there are {memory / BytesPerGigabyte:N0} GB; use the method auto, or scaled or sos1, which grow only as the problem does"));
        }
    }

    /// <summary>Adds x·gap ≥ 0 and (1 − x)·gap ≥ 0. The second is an equation for the pair's first side, which x = 0 claims.</summary>
    private static void AddProducts(ModelBuilder builder, ModelSource source, Face face, int k, int x, int y)
    {
        double constant = source.GapConstant(face.Side), width = source.IsFixed(face.Side) ? 0 : double.PositiveInfinity;
        if (!source.IsSignOfColumn(face.Side))
        {
            source.GatherGap(builder.Term(x, constant), face.Side, y).EndRow(new Label(face.TimesSwitch, k), 0, width);
        }

        width = face.Side == source.System.Pairs[k].First ? 0 : width;
        source.GatherGap(builder, face.Side).Term(x, -constant);
        source.GatherGap(builder, face.Side, y, -1).EndRow(new Label(face.TimesComplement, k), -constant, width - constant);
    }

    /// <summary>An inequality of K, with the stems that name its two products.</summary>
    private readonly record struct Face(Side Side, string TimesSwitch, string TimesComplement);
}
