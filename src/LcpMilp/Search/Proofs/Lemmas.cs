using LcpMilp.Conflicts;

namespace LcpMilp.Proofs;

/// <summary>
/// Writes the refutation that a <see cref="ConflictSearch"/> has found: each nogood that it needs as a lemma, and itself as the tree.
/// </summary>
internal static class Lemmas
{
    /// <summary>Ends early if a ray does not hold exactly and the tree finds a solution behind it.</summary>
    public static void Write(ConflictSearch search, Nogood refutation, ProofTree tree, GeneralProofWriter writer)
    {
        Dictionary<Nogood, int> numbers = [];
        foreach (var nogood in refutation.Derivation().TakeWhile(_ => !tree.IsSettled))
        {
            if (nogood != refutation)
            {
                writer.Lemma(nogood.Literals.Select(literal => (search.Choices[literal / 2], literal % 2)));
            }

            if (nogood.Conflict is { } conflict)
            {
                WriteSteps(search, nogood, numbers[conflict], numbers, writer);
            }
            else if (Array.TrueForAll(nogood.Literals, literal => tree.Region.TryNarrow(search.Choices[literal / 2][literal % 2])))
            {
                tree.Close();
            }
            else
            {
                writer.Leaf(Leaf.Crossed);
            }

            tree.Region.WidenTo(0);
            numbers[nogood] = numbers.Count;
        }
    }

    /// <summary>Each step is a branch, one side of which its reason closes.</summary>
    private static void WriteSteps(
        ConflictSearch search, Nogood nogood, int conflict, Dictionary<Nogood, int> numbers, GeneralProofWriter writer)
    {
        Stack<int> secondSides = [];
        foreach (var (literal, reason) in nogood.Steps)
        {
            writer.Branch(search.Choices[literal / 2]);
            if (literal % 2 == 0)
            {
                secondSides.Push(numbers[reason]);
            }
            else
            {
                writer.Use(numbers[reason]);
            }
        }

        secondSides.Push(conflict);
        while (secondSides.TryPop(out int lemma))
        {
            writer.Use(lemma);
        }
    }
}
