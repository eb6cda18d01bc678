using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Groups of bodies that do not touch. Each is solved apart, with a shift of its own, so that a hard one does not keep the others
/// in every factorisation. Small ones go together.
/// </summary>
internal static class Islands
{
    /// <summary>A smaller problem is not split, and islands are gathered until they have so many variables.</summary>
    private const int LeastOrder = 200, LeastBatch = 48;

    /// <summary>Splitting off less than a fifth does not pay.</summary>
    private const double MostShare = 0.8;

    /// <summary>The best point of each island, which is still to be judged. Null if the problem does not fall apart.</summary>
    public static double[]? Solve(MixedLcp problem, ContactForm form, double[]? start, SolveContext context, Budget budget, int rounds)
    {
        if (problem.Order < LeastOrder || Batches(problem.M, form) is not { } batches)
        {
            return null;
        }

        double[] z = start is null ? new double[problem.Order] : [.. start];
        int[] place = new int[problem.Order];
        foreach (int[] batch in batches.TakeWhile(_ => !context.ShouldStop()))
        {
            for (int k = 0; k < batch.Length; k++)
            {
                place[batch[k]] = k;
            }

            double[] Own(double[] all) => Array.ConvertAll(batch, i => all[i]);
            var part = new MixedLcp(
                problem.M.Part(batch, place, batch.Length),
                ProblemData.Freeze(Own(problem.Q.Raw())),
                ProblemData.Freeze(Own(problem.Lower.Raw())),
                ProblemData.Freeze(Own(problem.Upper.Raw())));
            double[] found = ProximalNewton.BestPoint(ContactForm.Of(part)!, start is null ? null : Own(start), context, budget, rounds);
            for (int k = 0; k < batch.Length; k++)
            {
                z[batch[k]] = found[k];
            }
        }

        return z;
    }

    /// <summary>The variables of each batch, in ascending order. Each has a cone with tangents, so that it is a contact problem.</summary>
    private static List<int[]>? Batches(ProblemMatrix m, ContactForm form)
    {
        int[] root = Roots(m), size = new int[root.Length], batchOf = new int[root.Length];
        Array.ForEach(root, r => size[r]++);
        List<List<int>> batches = [];
        int gathered = LeastBatch;
        foreach (var cone in form.Cones)
        {
            if (root[cone.Speed] is var r && size[r] > 0 && cone.Tangents.Length > 0)
            {
                if (gathered >= LeastBatch || size[r] >= LeastBatch)
                {
                    batches.Add([]);
                    gathered = 0;
                }

                (batchOf[r], gathered, size[r]) = (batches.Count - 1, gathered + size[r], 0);
            }
        }

        for (int i = 0; i < root.Length; i++)
        {
            batches[batchOf[root[i]]].Add(i);
        }

        return batches.Exists(batch => batch.Count > MostShare * root.Length) ? null : batches.ConvertAll(batch => batch.ToArray());
    }

    /// <summary>For each variable, one that stands for its island.</summary>
    private static int[] Roots(ProblemMatrix m)
    {
        int[] parent = Indices.Below(m.RowCount);
        int Root(int i)
        {
            while (parent[i] != i)
            {
                i = parent[i] = parent[parent[i]];
            }

            return i;
        }

        for (int i = 0; i < parent.Length; i++)
        {
            int own = Root(i);
            foreach (int j in m.ColumnsOf(i))
            {
                parent[Root(j)] = own;
            }
        }

        return Array.ConvertAll(Indices.Below(parent.Length), Root);
    }
}
