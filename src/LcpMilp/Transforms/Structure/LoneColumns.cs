using LcpMilp.Models;

namespace LcpMilp.Transforms;

internal static class LoneColumns
{
    /// <summary>The plain columns that are in just one row, which is in no pair, and that row.</summary>
    public static IEnumerable<(int Column, int Row)> Of(PairedSystem model)
    {
        int[] rowOf = model.Matrix.SoleRows();
        bool[] isPlain = model.PlainColumns(), isPaired = model.PairedVariables();
        for (int j = 0; j < rowOf.Length; j++)
        {
            if (rowOf[j] >= 0 && isPlain[j] && !isPaired[model.Columns + rowOf[j]])
            {
                yield return (j, rowOf[j]);
            }
        }
    }
}
