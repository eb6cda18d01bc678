namespace LcpMilp.Tests.Classical;

/// <summary>
/// Time steps for boxes with Coulomb friction, in Stewart and Trinkle's form. They are copositive, and each has a solution.
/// </summary>
internal static class ContactProblems
{
    private static readonly double[][] Directions = [[0, 0, 1], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]];

    /// <summary>A wall of boxes laid like bricks, with four contacts under each.</summary>
    /// <param name="random">Gives the masses, speeds and errors.</param>
    /// <param name="width">The boxes in a row.</param>
    /// <param name="height">The rows.</param>
    /// <param name="speed">The size of the boxes' speeds, beside the 0.1 that gravity adds.</param>
    /// <param name="noise">The error in the contacts' places and directions, which turns ties into near-ties.</param>
    /// <param name="ridge">What is added to the diagonal of the contact block.</param>
    public static Lcp Wall(Random random, int width, int height, double speed, double noise, double ridge)
    {
        int boxes = width * height;
        List<(int Row, double[] Wrench)>[] acting = [.. Enumerable.Range(0, boxes).Select(_ => new List<(int, double[])>())];
        List<MatrixEntry> entries = [];
        for (int contact = 0; contact < 4 * boxes; contact++)
        {
            int box = contact / 4, level = box / width, first = 6 * contact;
            double x = contact % 2 == 0 ? -0.4 : 0.4, y = contact % 4 < 2 ? -0.5 : 0.5;
            int beside = Math.Clamp((box % width) + (x > 0 ? 1 : 0) - ((level + 1) % 2), 0, width - 1) - (box % width);
            double[] tilt = [Error(noise), Error(noise), Error(noise)], arm = [x + Error(noise), y + Error(noise), -0.5];
            for (int k = 0; k < Directions.Length; k++)
            {
                double[] direction = [.. Directions[k].Zip(Cross(tilt, Directions[k]), (a, b) => a + b)];
                acting[box].Add((first + k, [.. direction, .. Cross(arm, direction)]));
                if (level > 0)
                {
                    double[] below = [arm[0] - beside + (level % 2) - 0.5, arm[1], 0.5];
                    acting[box - width + beside].Add((first + k, [.. direction.Concat(Cross(below, direction)).Select(v => -v)]));
                }

                entries.AddRange([new(first + 5, first + k, k == 0 ? 0.6 : -1), new(first + k, first + 5, k == 0 ? 0 : 1)]);
                entries.Add(new(first + k, first + k, ridge));
            }
        }

        double[] q = new double[24 * boxes];
        foreach (var rows in acting)
        {
            double mass = Math.Pow(10, 2 * random.NextDouble());
            double[] velocity = [.. Enumerable.Range(0, 6).Select(k => k == 2 ? -0.1 : Error(speed))];
            foreach (var (i, u) in rows)
            {
                q[i] += u.Zip(velocity, (a, b) => a * b).Sum();
                entries.AddRange(rows.Select(other =>
                    new MatrixEntry(i, other.Row, Enumerable.Range(0, 6).Sum(k => u[k] * other.Wrench[k] * (k < 3 ? 1 : 6)) / mass)));
            }
        }

        return Lcp.FromEntries(entries, q);

        double Error(double size) => size * ((2 * random.NextDouble()) - 1);
    }

    private static double[] Cross(double[] a, double[] b) =>
        [(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]), (a[0] * b[1]) - (a[1] * b[0])];
}
