using LcpMilp.Binary;
using LcpMilp.Pivoting;
using LcpMilp.Presolve;

namespace LcpMilp.Auto;

/// <summary>The plan of <c>auto</c>: methods that suit the matrix, then presolve, then complete searches on each block.</summary>
internal static class AutoSolver
{
    public const string PresolveName = "presolve";

    public static Outcome Solve(Problem problem, IPointCheck check, SolveContext context)
    {
        var cheap = new CheapMethods(problem, check, context);
        if ((cheap.TryQuick(context.Start) ?? cheap.TryLargeMonotone()) is { } early)
        {
            return early;
        }

        var system = cheap.System;
        var presolved = Presolved.Of(system, context);
        double share = presolved.Blocks is [.., var largest] ? (double)largest.System.Variables / system.Variables : 0;
        if (share > 0 && cheap.TryMonotone(share) is { } monotone)
        {
            return monotone;
        }

        var programs = Array.ConvertAll(presolved.Blocks, block => BinaryProgram.From(block.System, context.Tolerance));
        if (programs is [null] && cheap.TryLongShot(share) is { } lucky)
        {
            return lucky;
        }

        var outcome = presolved.IsContradictory ? Outcome.NoSolution with { Method = PresolveName }
            : presolved.IsUnchanged ? Portfolio.Solve(system, programs[0], check, context)
            : SolveBlocks(presolved, programs, context);
        if (outcome.Point is { } point && !check.Accepts(point))
        {
            // Rounding spoilt the point, so search where the check can judge each candidate.
            outcome = Portfolio.Solve(system, null, check, context);
        }

        return outcome.Status is SolveStatus.NoSolution or SolveStatus.Infeasible ? Feasibility.Refine(outcome, system, context) : outcome;
    }

    /// <summary>A block's point is judged only once it is put together with the others.</summary>
    private static Outcome SolveBlocks(Presolved presolved, BinaryProgram?[] programs, SolveContext context)
    {
        double[][] solutions = new double[programs.Length][];
        var outcome = Outcome.Solved([]) with { Method = PresolveName };
        Outcome? unsettled = null;
        for (int b = 0; b < programs.Length; b++)
        {
            var block = presolved.Blocks[b].System;
            outcome = (programs.Length > 1 ? TryAsLcp(block, context) : null) ?? Portfolio.Solve(block, programs[b], PointCheck.Any, context);
            if (outcome.Point is null && (outcome.IsSettled || context.Stop is not null))
            {
                return outcome;
            }

            solutions[b] = outcome.Point ?? [];
            unsettled ??= outcome.IsSettled ? null : outcome;
        }

        return unsettled ?? outcome with { Point = presolved.Postsolve(solutions) };
    }

    /// <summary>A block that is itself a plain LCP may suit a cheap method although the whole did not.</summary>
    private static Outcome? TryAsLcp(PairedSystem block, SolveContext context)
    {
        int n = block.Columns;
        if (block.Rows != n || block.Lower.AsSpan().ContainsAnyExcept(0) || block.Upper.AsSpan().ContainsAnyExcept(double.PositiveInfinity)
            || !block.Pairs.SequenceEqual(Enumerable.Range(0, n).Select(i => new Pair(Side.Lower(i), Side.Lower(n + i)))))
        {
            return null;
        }

        var problem = Lcp.FromMatrix(block.Matrix, block.Constant);
        var cheap = new CheapMethods(problem, new AnswerCheck(problem, context), context);
        return cheap.TryQuick() ?? cheap.TryMonotone() ?? cheap.TryLongShot();
    }
}
