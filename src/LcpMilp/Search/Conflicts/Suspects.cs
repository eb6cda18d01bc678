using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Conflicts;

/// <summary>Finds the few rows behind the infeasibility of a large system.</summary>
internal static class Suspects
{
    /// <summary>Blocks are put together until they have this many rows.</summary>
    private const int LeastRows = 64;
    private const long PivotsPerTurn = 500;

    /// <summary>
    /// The rows of a ray in ascending order, or null if floating point finds none. Independent blocks take turns, as a feasible one may
    /// need far more pivots than the one at fault. The bounds must not cross.
    /// </summary>
    public static int[]? Rows(PairedSystem linear, SolveContext context)
    {
        var whole = new ChoiceSystem(linear, []);
        var open =
            new Queue<(int[] Rows, Region? Region, long Pivots)>(Blocks(linear).Select(rows => (rows, (Region?)null, PivotsPerTurn)));
        while (open.TryDequeue(out var block) && !context.ShouldStop())
        {
            var region = block.Region ?? new Region(whole.Part(block.Rows, [], out _).Linear, context);
            var status = region.Engine.Dual.Run(region.Vertex, allowance: open.Count > 0 ? block.Pivots : long.MaxValue);
            status = status == LpStatus.Trouble ? region.Engine.Primal.Run(region.Vertex) : status;
            if (status == LpStatus.Infeasible)
            {
                return [.. region.Engine.Farkas.Ray.Places.ToArray().Select(i => block.Rows[i]).Order()];
            }

            if (status == LpStatus.CutOff)
            {
                open.Enqueue((block.Rows, region, 2 * block.Pivots));
            }
        }

        return null;
    }

    private static IEnumerable<int[]> Blocks(PairedSystem linear)
    {
        int[] bounded = [.. Enumerable.Range(0, linear.Rows).Where(row => !linear.IsFree(linear.Columns + row))];
        var part = new ChoiceSystem(linear, []).Part(bounded, [], out _).Linear;
        int[] blockOf = new Components(part, []).Parts();
        List<int> rows = [];
        foreach (var block in Enumerable.Range(0, bounded.Length).GroupBy(i => blockOf[part.Columns + i]).OrderBy(block => block.Count()))
        {
            rows.AddRange(block.Select(i => bounded[i]));
            if (rows.Count >= LeastRows)
            {
                yield return [.. rows.Order()];
                rows.Clear();
            }
        }

        yield return [.. rows.Order()];
    }
}
