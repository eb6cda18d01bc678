using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Factorises a contact problem's M plus a diagonal with each two opposite directions as one, which takes a third of the time.
/// Their rows are averaged and their changes summed. What is left of each pair, a shift from one direction to the other, only
/// concerns the contact's sliding speed, and is eliminated in closed form.
/// </summary>
internal sealed class MergedFactor : NewtonFactor
{
    private readonly Opposites[] pairs;
    private readonly int[] kept;
    private readonly ProblemMatrix merged;
    private readonly NewtonFactor inner;
    private readonly double[] work;

    /// <summary>
    /// By pair: the parts of the summed change that go to each direction, and one over the sum of their diagonal entries.
    /// </summary>
    private readonly (double Forward, double Backward, double Give)[] shares;

    private MergedFactor(Opposites[] pairs, int[] kept, ProblemMatrix merged, NewtonFactor inner)
    {
        (this.pairs, this.kept, this.merged, this.inner) = (pairs, kept, merged, inner);
        (work, shares) = (new double[kept.Length], new (double, double, double)[pairs.Length]);
    }

    public override double FactorEffort => inner.FactorEffort;

    public override double SolveEffort => inner.SolveEffort;

    public override int DeterminantSign => inner.DeterminantSign;

    /// <summary>Null if the factors would be too large, or the solve must stop.</summary>
    public static NewtonFactor? Of(MixedLcp problem, SolveContext context)
    {
        var m = problem.M;
        (int Forward, int Backward, int Speed)[] found =
        [
            .. from cone in ContactForm.Of(problem)?.Cones ?? []
               from tangent in cone.Tangents
               where tangent.Backward.Exists
               select (tangent.Forward.Variable, tangent.Backward.Variable, cone.Speed),
        ];
        int[] kept = [.. Enumerable.Range(0, problem.Order).Except(found.Select(pair => pair.Backward))], image = new int[problem.Order];
        Array.Fill(image, -1);
        Array.ForEach(Indices.Below(kept.Length), k => image[kept[k]] = k);
        var merged = m.Part(kept, image, kept.Length);
        int EntryOf(int row, int column) => merged.RowStart[image[row]] + merged.ColumnsOf(image[row]).IndexOf(image[column]);
        Opposites Read((int, int, int) pair)
        {
            var (i, j, speed) = pair;
            var (byRow, byColumn) = (m[j, i] / m[i, i], m[i, j] / m[i, i]);
            return new Opposites(
                i, j, image[i], image[speed], byRow, byColumn,
                new Coupling(EntryOf(i, speed), m[i, speed], m[j, speed] / byRow),
                new Coupling(EntryOf(speed, i), m[speed, i], m[speed, j] / byColumn));
        }

        return WithConstraintsLate(merged, context) is { } inner
            ? new MergedFactor(Array.ConvertAll(found, Read), kept, merged, inner)
            : null;
    }

    public override bool Factorize(double[] diagonal)
    {
        Gather(diagonal);
        foreach (var (k, pair) in pairs.Index())
        {
            double forward = diagonal[pair.Forward], backward = diagonal[pair.Backward] / (pair.ByRow * pair.ByColumn);
            double give = 1 / (forward + backward);
            shares[k] = (backward * give, forward * give, give);
            work[pair.Force] = forward * shares[k].Forward;
            work[pair.Speed] -= pair.Push.Difference * pair.Load.Difference * give;
            foreach (var (entry, ofForward, ofBackward) in (ReadOnlySpan<Coupling>)[pair.Push, pair.Load])
            {
                merged.Values[entry] = (shares[k].Forward * ofForward) + (shares[k].Backward * ofBackward);
            }
        }

        return inner.Factorize(work);
    }

    public override void Solve(double[] values)
    {
        Gather(values);
        for (int k = 0; k < pairs.Length; k++)
        {
            var pair = pairs[k];
            double forward = values[pair.Forward], backward = values[pair.Backward] / pair.ByRow;
            work[pair.Force] = (shares[k].Forward * forward) + (shares[k].Backward * backward);
            work[pair.Speed] -= pair.Load.Difference * (forward - backward) * shares[k].Give;
            values[pair.Backward] = forward - backward;
        }

        inner.Solve(work);
        for (int k = 0; k < kept.Length; k++)
        {
            values[kept[k]] = work[k];
        }

        for (int k = 0; k < pairs.Length; k++)
        {
            var pair = pairs[k];
            double shift = (values[pair.Backward] - (pair.Push.Difference * work[pair.Speed])) * shares[k].Give;
            values[pair.Forward] = (shares[k].Forward * work[pair.Force]) + shift;
            values[pair.Backward] = ((shares[k].Backward * work[pair.Force]) - shift) / pair.ByColumn;
        }
    }

    public override void Dispose()
    {
        inner.Dispose();
        base.Dispose();
    }

    private void Gather(double[] values)
    {
        for (int k = 0; k < kept.Length; k++)
        {
            work[k] = values[kept[k]];
        }
    }

    /// <summary>An entry of the merged matrix between a force and its speed, and what each direction has there.</summary>
    private readonly record struct Coupling(int Entry, double OfForward, double OfBackward)
    {
        public double Difference => OfForward - OfBackward;
    }

    /// <summary>
    /// Two variables, the places of their force and its speed in the merged matrix, and the backward row and column over the forward.
    /// </summary>
    private sealed record Opposites(
        int Forward, int Backward, int Force, int Speed, double ByRow, double ByColumn, Coupling Push, Coupling Load);
}
