using System.Runtime.InteropServices;

namespace LcpMilp.Formats.Nl;

/// <summary>A linear defined variable with like terms merged, so that its uses need not visit its tree.</summary>
/// <param name="Parts">Variables, and the complemented roots of earlier definitions that are too long to copy.</param>
/// <param name="Constant">The constant term.</param>
/// <param name="Cost">The least that it takes to expand the definition from its trees.</param>
internal sealed record NlLinearForm((int Target, double Coefficient)[] Parts, double Constant, (long Steps, long Terms) Cost)
{
    private const int MostCopiedParts = 32;

    /// <summary>Whether later definitions copy the parts. Copying a form that grows along a chain would take quadratic time.</summary>
    public bool IsShort => Parts.Length <= MostCopiedParts;

    /// <summary>Leaves one term for each target, in order.</summary>
    public static void Merge(List<(int Target, double Coefficient)> terms)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        all.Sort();
        int count = 0;
        foreach (var term in all)
        {
            if (count > 0 && all[count - 1].Target == term.Target)
            {
                all[count - 1].Coefficient += term.Coefficient;
            }
            else
            {
                all[count++] = term;
            }
        }

        CollectionsMarshal.SetCount(terms, count);
    }
}
