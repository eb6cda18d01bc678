using System.Text.Json;
using static LcpMilp.Certify.ProofLines;

namespace LcpMilp.Certify;

/// <summary>Checks an <c>lcp-proof/1</c> file. This folder uses nothing of the search or of its exact arithmetic.</summary>
internal sealed class ProofChecker(Lcp problem, ProofLines lines, CancellationToken cancellation)
{
    private readonly ProofRules rules = new(problem);

    /// <summary>The pairs branched on above the next line, each with whether its second subtree has begun.</summary>
    private readonly Stack<(int Pair, bool InSecond)> path = new();

    public Verification Check() => lines.Verdict(() =>
    {
        using (var header = lines.Next("the header"))
        {
            lines.Claim = ClaimOf(header.RootElement);
        }

        return lines.Claim == SolveStatus.Solved ? CheckSolution() : CheckTree(lines.Claim);
    });

    private static SolveStatus ClaimOf(JsonElement header)
    {
        Require(Says(Member(header, "format"), "lcp-proof/1"), "the header does not say \"format\": \"lcp-proof/1\", as a plain LCP needs");
        var claim = Member(header, "claim");
        return Says(claim, "solved") ? SolveStatus.Solved
            : Says(claim, "no-solution") ? SolveStatus.NoSolution
            : Says(claim, "infeasible") ? SolveStatus.Infeasible
            : throw new InvalidDataException("the claim is not solved, no-solution or infeasible");
    }

    private string CheckSolution()
    {
        var (numerators, denominator) = lines.NextVector("z", problem.Order, "the solution");
        rules.CheckSolution(numerators, denominator, cancellation);
        return "z solves the problem exactly";
    }

    private string CheckTree(SolveStatus claim)
    {
        long leaves = 0;
        do
        {
            using var line =
                lines.Next(path.TryPeek(out var open) ? $"the subtree with {(open.InSecond ? 'w' : 'z')}[{open.Pair}] = 0" : "the tree");
            if (Has(line.RootElement, "branch"))
            {
                Require(claim == SolveStatus.NoSolution, "a proof of infeasibility may not branch");
                path.Push((Index(Member(line.RootElement, "branch"), problem.Order, "the branch"), false));
                rules.FixingsOfZ[path.Peek().Pair]++;
            }
            else
            {
                CheckLeaf(Member(line.RootElement, "farkas"));
                leaves++;
                MoveToNextSubtree();
            }
        }
        while (path.Count > 0);

        return claim == SolveStatus.Infeasible
            ? "no z >= 0 has q + Mz >= 0: the ray holds exactly"
            : $"the problem has no solution: {(leaves == 1 ? "the one leaf holds" : $"all {leaves} leaves hold")} exactly";
    }

    private void CheckLeaf(JsonElement leaf)
    {
        Require(leaf.ValueKind == JsonValueKind.Array, "it is neither a branch nor a list \"farkas\"");
        var (rows, y, _) = Multipliers(leaf, problem.Order);
        rules.CheckLeaf(rows, y);
    }

    private void MoveToNextSubtree()
    {
        while (path.TryPop(out var branch))
        {
            if (!branch.InSecond)
            {
                rules.FixingsOfZ[branch.Pair]--;
                rules.FixingsOfW[branch.Pair]++;
                path.Push((branch.Pair, true));
                return;
            }

            rules.FixingsOfW[branch.Pair]--;
        }
    }
}
