namespace LcpMilp.Numerics;

internal static class Indices
{
    /// <summary>0, 1, … in an array. The framework's range is not precompiled, and compiling it takes as long as a small solve.</summary>
    public static int[] Below(int count)
    {
        int[] indices = new int[count];
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = i;
        }

        return indices;
    }
}
