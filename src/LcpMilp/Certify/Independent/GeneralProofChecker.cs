using System.Numerics;
using System.Text.Json;
using static System.FormattableString;
using static LcpMilp.Certify.ProofLines;

namespace LcpMilp.Certify;

/// <summary>Checks an <c>lcp-proof/2</c> file against a mixed LCP, or an LPCC whose objective is linear.</summary>
internal sealed class GeneralProofChecker(Problem problem, ProofLines lines)
{
    private static readonly (string Name, SolveStatus Status)[] Claims =
    [
        ("solved", SolveStatus.Solved), ("infeasible", SolveStatus.Infeasible), ("no-solution", SolveStatus.NoSolution),
        ("optimal", SolveStatus.Optimal), ("bound", SolveStatus.Solved), ("unbounded", SolveStatus.Unbounded),
    ];

    private readonly GeneralProofRules rules = new(problem);

    /// <summary>For each, limits within which no solution lies, or none below the bound.</summary>
    private readonly List<ProofLimit[]> lemmas = [];

    private (BigInteger Numerator, BigInteger Denominator)? bound;
    private long leaves;

    private string PointName => problem is Lpcc ? "x" : "z";

    private string Leaves => leaves == 1 ? "the one leaf holds exactly" : $"all {leaves} leaves hold exactly";

    public Verification Check() => lines.Verdict(() =>
    {
        string claim = ReadHeader();
        if (claim is "infeasible" or "no-solution")
        {
            CheckLemmasAndTree();
            return $"the problem {(claim == "infeasible" ? "is infeasible" : "has no solution")}: {Leaves}";
        }

        var (x, denominator) = lines.NextVector(PointName, rules.Columns, "the solution");
        var objective = rules.CheckPoint(x, denominator);
        if (claim == "unbounded")
        {
            rules.CheckRay(x, lines.NextVector("ray", rules.Columns, "the ray").Numerators);
            return "x solves the problem exactly, and so do points along the ray whose objective falls without end";
        }

        if (bound is not { } least)
        {
            return $"{PointName} solves the problem exactly";
        }

        bool isAttained = objective.Numerator * least.Denominator == least.Numerator * objective.Denominator;
        Require(isAttained || claim == "bound", "the objective of x is not the bound that is claimed");
        CheckLemmasAndTree();
        string found = Invariant($"x solves the problem exactly, with the objective {Shown(objective):G12}");
        return isAttained
            ? $"{found}, and no solution is better: {Leaves}" : Invariant($"{found}, and none is below {Shown(least):G12}: {Leaves}");
    });

    private static double Shown((BigInteger Numerator, BigInteger Denominator) value)
    {
        const int keptBits = 64;
        int shift = (int)(keptBits + value.Denominator.GetBitLength() - value.Numerator.GetBitLength());
        return Math.ScaleB((double)((value.Numerator << shift) / value.Denominator), -shift);
    }

    private static BigInteger Whole(JsonElement line, string name)
    {
        var (numerator, denominator) = Fraction(Member(line, name), $"\"{name}\"");
        Require(denominator.IsOne, $"\"{name}\" is not a whole number");
        return numerator;
    }

    private string ReadHeader()
    {
        using var line = lines.Next("the header");
        var header = line.RootElement;
        Require(
            Says(Member(header, "format"), "lcp-proof/2"), $"the header does not say \"format\": \"lcp-proof/2\", as {problem.Kind} needs");
        int known = Array.FindIndex(Claims, each => Says(Member(header, "claim"), each.Name));
        Require(known >= 0, $"the claim is none of {string.Join(", ", Claims.Select(each => each.Name))}");
        (string claim, lines.Claim) = Claims[known];
        bool hasBound = claim is "optimal" or "bound";
        Require(problem is Lpcc { Objective: not null } || !(hasBound || claim == "unbounded"), "the problem has no objective");
        bound = hasBound ? Fraction(Member(header, "bound"), "the bound") : null;
        return claim;
    }

    private void CheckLemmasAndTree()
    {
        var line = lines.Next("the tree");
        for (; Member(line.RootElement, "lemma") is { ValueKind: JsonValueKind.Array } sides; line = lines.Next("the tree"))
        {
            Require(lines.Claim != SolveStatus.Infeasible, "a proof of infeasibility may have no lemma");
            ProofLimit[] limits = [.. sides.EnumerateArray().Select(side => Limits(side)[Index(Member(side, "side"), 2, "the side")])];
            line.Dispose();
            Array.ForEach(limits, rules.Impose);
            CheckTree(lines.Next("the lemma's tree"));
            Array.ForEach(limits, _ => rules.Retract());
            lemmas.Add(limits);
        }

        CheckTree(line);
    }

    private void CheckTree(JsonDocument first)
    {
        // For each branch above the next line, the limit of its second subtree until that has begun.
        Stack<ProofLimit?> path = [];
        for (var next = first; ; next = lines.Next("a subtree"))
        {
            using var line = next;
            if (Has(line.RootElement, "branch") || Has(line.RootElement, "split"))
            {
                Require(lines.Claim != SolveStatus.Infeasible, "a proof of infeasibility may not branch");
                var limits = Limits(line.RootElement);
                rules.Impose(limits[0]);
                path.Push(limits[1]);
                continue;
            }

            CheckLeaf(line.RootElement);
            ProofLimit? second = null;
            while (second is null && path.TryPop(out second))
            {
                rules.Retract();
            }

            if (second is not { } limit)
            {
                return;
            }

            rules.Impose(limit);
            path.Push(null);
        }
    }

    private ProofLimit[] Limits(JsonElement branch)
    {
        if (Has(branch, "split"))
        {
            return rules.Split(Index(Member(branch, "split"), rules.Columns, "the split"), Whole(branch, "at"));
        }

        bool atUpper = Says(Member(branch, "at"), "upper");
        Require(atUpper || !Has(branch, "at"), "a branch may only be \"at\": \"upper\"");
        return rules.Branch(Index(Member(branch, "branch"), rules.Pairs, "the branch"), atUpper);
    }

    private void CheckLeaf(JsonElement leaf)
    {
        if (Has(leaf, "use"))
        {
            int lemma = Index(Member(leaf, "use"), lemmas.Count, "the lemma");
            Require(Array.TrueForAll(lemmas[lemma], rules.IsImplied), "the limits of that lemma do not all hold here");
            return;
        }

        leaves++;
        bool isDual = Has(leaf, "dual");
        var list = Member(leaf, isDual ? "dual" : "farkas");
        Require(list.ValueKind == JsonValueKind.Array, "it is neither a branch, a split nor a leaf");
        var (rows, y, denominator) = Multipliers(list, rules.Rows);
        if (!isDual)
        {
            rules.CheckFarkas(rows, y);
            return;
        }

        var over = Has(leaf, "over") ? Whole(leaf, "over") : 1;
        Require(over.Sign > 0, "\"over\" is not positive");
        rules.CheckDual(rows, y, over * denominator, bound ?? throw new InvalidDataException("no bound is claimed"));
    }
}
