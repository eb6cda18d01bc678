using System.Runtime.Intrinsics;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

// Quantities of every edge at once. Each runs along the rows, so that all columns share one pass over memory.
internal sealed partial class DenseTableau
{
    /// <summary>The squared length of each edge: 1 + ‖column‖².</summary>
    public void EdgeWeights(Span<double> weights)
    {
        weights.Fill(1);
        for (int i = 0; i < Rows; i++)
        {
            var row = RowAt(i);
            for (var runs = RunsOf(masks[i]); runs.MoveNext();)
            {
                for (int j = runs.Start; j < runs.End; j += Width)
                {
                    var entry = Kernels.At(row, j);
                    Kernels.Put(weights, j, Fast.MultiplyAdd(entry, entry, Kernels.At(weights, j)));
                }
            }
        }
    }

    /// <summary>sum += factor × (row a ∘ row b), slot by slot.</summary>
    public void AddRowProduct(int a, int b, double factor, Span<double> sum)
    {
        ReadOnlySpan<double> first = RowAt(a), second = RowAt(b);
        for (var runs = RunsOf(masks[a] & masks[b]); runs.MoveNext();)
        {
            for (int j = runs.Start; j < runs.End; j += Width)
            {
                Kernels.Put(sum, j, Fast.MultiplyAdd(Kernels.At(first, j) * factor, Kernels.At(second, j), Kernels.At(sum, j)));
            }
        }
    }

    /// <summary>The ratio test of every edge: raises each slot's rate to one over the step at which a basic variable meets a bound.</summary>
    public void RaiseToBlockingRates(
        Span<double> rates, ReadOnlySpan<double> direction, ReadOnlySpan<double> value, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        const double leastRoom = Tolerances.Feasibility / 128;
        for (int i = 0; i < Rows; i++)
        {
            var row = RowAt(i);
            var falling = Vector256.Create(-1 / Fast.Max(value[i] - lower[i], leastRoom));
            var rising = Vector256.Create(1 / Fast.Max(upper[i] - value[i], leastRoom));
            for (var runs = RunsOf(masks[i]); runs.MoveNext();)
            {
                for (int j = runs.Start; j < runs.End; j += Width)
                {
                    var change = Kernels.At(row, j) * Kernels.At(direction, j);
                    Kernels.Put(rates, j, Fast.Max(Kernels.At(rates, j), Fast.Max(change * falling, change * rising)));
                }
            }
        }
    }
}
