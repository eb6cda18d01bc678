using LcpMilp.Numerics;

namespace LcpMilp.Binary;

/// <summary>Equations with many solutions keep some when most variables are set in advance, and are then far easier.</summary>
internal static class PartialChoice
{
    /// <summary>One variable by chance from each of <paramref name="count"/> equal stretches.</summary>
    public static int[] Free(int variables, int count, SplitMix random)
    {
        int[] free = new int[count];
        for (long k = 0, n = variables; k < count; k++)
        {
            int from = (int)(k * n / count), to = (int)((k + 1) * n / count);
            free[k] = from + random.Next(to - from);
        }

        return free;
    }

    /// <summary>Sets the other variables so that each equation is left needing about half of the free variables' weight, where most subsets lie.</summary>
    public static bool[] Centred(int variables, List<BinaryRow> equations, int[] free)
    {
        int n = variables, m = equations.Count;
        bool[] bits = new bool[n];
        double[] weights = new double[free.Length < n ? n * m : 0], need = new double[m];
        for (int i = 0; i < m && free.Length < n; i++)
        {
            need[i] = equations[i].Least;
            for (int k = 0; k < equations[i].Variables.Length; k++)
            {
                weights[(equations[i].Variables[k] * m) + i] = equations[i].Weights[k];
            }

            foreach (int j in free)
            {
                (need[i], weights[(j * m) + i]) = (need[i] - (weights[(j * m) + i] / 2), 0);
            }
        }

        for (bool improved = free.Length < n; improved;)
        {
            improved = false;
            for (int j = 0; j < n; j++)
            {
                double sign = bits[j] ? -1 : 1, gain = 0;
                for (int i = 0; i < m; i++)
                {
                    gain += weights[(j * m) + i] * ((2 * sign * need[i]) - (1.001 * weights[(j * m) + i]));
                }

                for (int i = 0; i < m && gain > 0; i++)
                {
                    need[i] -= sign * weights[(j * m) + i];
                }

                (bits[j], improved) = (bits[j] ^ (gain > 0), improved || gain > 0);
            }
        }

        return bits;
    }
}
