namespace LcpMilp.Quadratics;

/// <summary>
/// For each variable and direction, how far restrictions have raised the bound per unit of distance. Threads share it unlocked: a lost
/// update only blurs a guess.
/// </summary>
internal sealed class GainHistory(int variables)
{
    private readonly double[] gains = new double[2 * variables];
    private readonly double[] distances = new double[2 * variables];

    /// <summary>The sums of the gains and then of the distances. Setting it takes each pair of sums that rests on more distance.</summary>
    public double[] Experience
    {
        get => [.. gains, .. distances];
        set
        {
            for (int key = 0; value.Length == 2 * gains.Length && key < gains.Length; key++)
            {
                if (value[gains.Length + key] > distances[key])
                {
                    (gains[key], distances[key]) = (value[key], value[gains.Length + key]);
                }
            }
        }
    }

    public void Add(int variable, bool isUpwards, double gain, double distance)
    {
        int key = KeyOf(variable, isUpwards);
        gains[key] += gain;
        distances[key] += distance;
    }

    public double Slope(int variable, bool isUpwards)
    {
        int key = KeyOf(variable, isUpwards);
        return distances[key] > 0 ? gains[key] / distances[key] : 0;
    }

    private static int KeyOf(int variable, bool isUpwards) => (2 * variable) + (isUpwards ? 1 : 0);
}
