using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Proofs;

/// <summary>Settles an LCP in exact arithmetic, starting from what a method claimed, and writes the proof of what it reports.</summary>
internal sealed class Prover
{
    private readonly PairedSystem system;
    private readonly Outcome claimed;
    private readonly string path;
    private readonly IPointCheck check;
    private readonly SolveContext context;
    private readonly Attempt attempt;

    /// <summary>The claimed point, if it is a solution within the tolerance.</summary>
    private readonly double[]? approximate;

    private Prover(Lcp problem, Outcome claimed, string path, IPointCheck check, SolveContext context)
    {
        (system, this.claimed, this.path, this.check, this.context) = (PairedSystem.From(problem), claimed, path, check, context);
        attempt = new Attempt(context.Elapsed);
        approximate = claimed is { Status: SolveStatus.Solved, Point: { } point } && check.Accepts(point) ? point : null;
    }

    /// <summary>The final outcome. The file is written if and only if that is proven.</summary>
    public static Outcome Prove(Problem problem, Outcome claimed, string path, IPointCheck check, SolveContext context)
    {
        if (!claimed.IsSettled && claimed.Reason != StopReason.NumericalTrouble)
        {
            return claimed;
        }

        if (problem is Lcp lcp)
        {
            return new Prover(lcp, claimed, path, check, context).Run();
        }

        // The search for such a proof is not shared, so it is left to the leading rank.
        return context.Sharing?.Rank > 0 ? claimed : new GeneralProver(problem, claimed, path, check, context).Run();
    }

    private Outcome Run()
    {
        var exact = new ExactPointCheck(system, attempt, context);
        if (approximate is null)
        {
            var status = ExactSearch.Run(system, exact, path, context);
            return exact.Solution is { } z ? WriteSolution(z) : status == SolveStatus.Unknown ? Unproven() : Proven(status, null);
        }

        exact.Accepts(approximate);
        return exact.Solution is { } near ? WriteSolution(near) : exact.GaveUp ? Unproven() : SearchElsewhere();
    }

    /// <summary>The point is a solution within the tolerance alone. That answer stands, so the search for an exact one need not be endless.</summary>
    private Outcome SearchElsewhere()
    {
        var (status, solution) = attempt.Run(context, part =>
        {
            var exact = new ExactPointCheck(system, attempt, part);
            return (ExactSearch.Run(system, exact, null, part), exact.Solution);
        });
        string finding = status switch
        {
            SolveStatus.Infeasible => "in exact arithmetic the problem is infeasible",
            SolveStatus.NoSolution => "in exact arithmetic the problem has no solution",
            _ => "no exact solution was found near it or in a short search",
        };
        return solution is not null
            ? WriteSolution(solution)
            : claimed with { Proven = false, Reason = context.Stop, Detail = $"no proof was written: the point is a solution only within the tolerance, and {finding}" };
    }

    private Outcome WriteSolution(Rational[] z)
    {
        double[] rounded = Array.ConvertAll(z, value => value.ToDouble());
        if ((check.Accepts(rounded) ? rounded : approximate) is not { } point)
        {
            return Outcome.Unknown(StopReason.NumericalTrouble, "there is an exact solution, but floating point cannot hold it");
        }

        using var file = AtomicFile.Create(path);
        var writer = new ProofWriter(file.Stream.Write);
        writer.Header(SolveStatus.Solved);
        if (!writer.TrySolution(z, context))
        {
            return Unproven() with { Status = SolveStatus.Solved, Point = point };
        }

        file.Commit();
        return Proven(SolveStatus.Solved, point);
    }

    private Outcome Proven(SolveStatus status, double[]? point) => claimed with
    {
        Status = status,
        Point = point,
        Proven = true,
        Reason = null,
        Detail = status == claimed.Status || !claimed.IsSettled ? null
            : system.Rounding.IsExact ? "exact arithmetic overturned the floating-point answer"
            : ResultWords.AboutTheDoubles(claimed.Status),
    };

    private Outcome Unproven() => claimed with
    {
        Proven = false,
        Reason = context.Stop ?? StopReason.NumericalTrouble,
        Detail = "no proof was written: " + (context.Stop is null ? "the exact numbers grew too large" : "the solve was stopped before it was complete"),
    };
}
