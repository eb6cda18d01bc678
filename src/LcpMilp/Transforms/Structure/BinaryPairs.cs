using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>
/// An integer with two values is a pair of its own two bounds. Where any point will do and all else are slacks, that form reaches the
/// searches for binaries.
/// </summary>
internal static class BinaryPairs
{
    /// <summary>Null unless the model is of that kind.</summary>
    public static Transform? Of(PairedSystem model)
    {
        bool HasTwoValues(int j) => double.IsInteger(model.Lower[j]) && model.Upper[j] - model.Lower[j] is 0 or 1;
        if (model.Integers.Length == 0 || !ConstantObjective.IsIn(model) || !Array.TrueForAll(model.Integers, HasTwoValues))
        {
            return null;
        }

        int[] rowOf = model.Matrix.SoleRows();
        Array.ForEach(model.Integers, j => rowOf[j] = 0);
        if (Enumerable.Range(0, model.Columns).Any(j => rowOf[j] < 0 && !model.IsFixed(j)))
        {
            return null;
        }

        var binaries = model.Integers.Where(j => !model.IsFixed(j)).Select(j => new Pair(Side.Lower(j), Side.Upper(j)));
        return new ModelEdit(model) { Pairs = [.. model.Pairs, .. binaries], Integers = [] }.Build();
    }
}
