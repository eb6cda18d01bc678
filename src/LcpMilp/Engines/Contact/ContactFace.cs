namespace LcpMilp.Engines;

/// <summary>
/// Ends the central path on an exactly complementary point: the smaller of each pair goes to zero, and the other variables move
/// as little as they can to make that true. Wrong guesses are mended for as long as they become fewer.
/// </summary>
internal sealed class ContactFace(ContactSystem system)
{
    /// <summary>A diagonal entry that keeps its variable where it is.</summary>
    private const double Held = 1e40;

    /// <summary>The share of the iterate's diagonal that keeps the small variables from moving much.</summary>
    private const double Damping = 1e-3;

    /// <summary>On the diagonal of a face, whose equations are often dependent.</summary>
    private const double LeastDamping = 1e-9;

    private const double Rounding = 1e-13;
    private const int MostRounds = 6;
    private const int StepsPerRound = 4;

    private readonly double[] z = new double[system.Order], diagonal = new double[system.Order];
    private readonly double[] rightSide = new double[system.Order], change = new double[system.Order];

    public double[]? Finish(ContactIterate iterate, IPointCheck check)
    {
        for (int i = 0; i < z.Length; i++)
        {
            bool isHeld = !system.IsFree[i] && iterate.Z[i] < iterate.W[i];
            z[i] = isHeld ? 0 : iterate.Z[i];
            diagonal[i] = isHeld ? Held : LeastDamping + (system.IsFree[i] ? 0 : Damping * iterate.W[i] / iterate.Z[i]);
        }

        for (int round = 0, before = int.MaxValue; round < MostRounds && system.Factorize(diagonal); round++)
        {
            SolveEquations();
            double[] point = system.Restore(z);
            if (check.Accepts(point))
            {
                return point;
            }

            int wrong = ExchangeWrong();
            if (wrong == 0 || wrong > before)
            {
                break;
            }

            before = wrong;
        }

        return null;
    }

    private void SolveEquations()
    {
        for (int step = 0; step < StepsPerRound; step++)
        {
            for (int i = 0; i < z.Length; i++)
            {
                rightSide[i] = diagonal[i] == Held ? 0 : -system.Row(i, z);
            }

            system.Solve(rightSide, change);
            for (int i = 0; i < z.Length; i++)
            {
                z[i] += diagonal[i] == Held ? 0 : change[i];
            }
        }
    }

    private int ExchangeWrong()
    {
        int[] wrong = [.. Enumerable.Range(0, z.Length).Where(IsWrong)];
        foreach (int i in wrong)
        {
            (z[i], diagonal[i]) = (0, diagonal[i] == Held ? LeastDamping : Held);
        }

        return wrong.Length;
    }

    private bool IsWrong(int i) => !system.IsFree[i] && (diagonal[i] == Held ? system.Row(i, z) : z[i]) < -Rounding;
}
