using System.Collections.Immutable;

namespace LcpMilp.Cli;

/// <summary>Keeps the rounding errors of q + Mz out of what people read. JSON and CSV have the computed values.</summary>
internal static class RoundingNoise
{
    /// <summary>Against the size of its row's terms, a w up to this is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The first entries of w, with zero where z is off its bounds or w has the wrong sign, and only rounding is left.</summary>
    public static ImmutableArray<double> Removed(Problem problem, ImmutableArray<double> z, ImmutableArray<double> w, int count)
    {
        var mixed = problem is FrictionLcp friction && z.Length == friction.Order ? friction.At(z) : problem as MixedLcp;
        var (m, q) = problem is Lcp lcp ? (lcp.M, lcp.Q) : (mixed?.M, mixed?.Q ?? []);
        if (m is null || z.Length != q.Length || w.Length != q.Length)
        {
            return w;
        }

        double[] shown = [.. w.AsSpan()];
        for (int i = 0; i < count; i++)
        {
            bool mayBePositive = z[i] <= (mixed?.Lower[i] ?? 0), mayBeNegative = z[i] >= mixed?.Upper[i];
            bool mustBeZero = w[i] > 0 ? !mayBePositive : !mayBeNegative;
            shown[i] = mustBeZero && Math.Abs(w[i]) <= Rounding * Residuals.Row(m, i, q[i], z.AsSpan()).Size ? 0 : w[i];
        }

        return [.. shown];
    }
}
