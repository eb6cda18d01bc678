using System.Text;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Nl;

namespace LcpMilp.Formats.Tests;

/// <summary>Named expressions that build on each other. Row by row, the long chains would exceed the limit on steps.</summary>
public class NlChainTests
{
    private const int Long = 30_000;

    [Fact]
    public void EachRowMayUseItsOwnLink()
    {
        var model = Chain(1, Long, (_, last) => $"o0\no2\nn0.9999\nv{last}\nn1\n", row => $"v{1 + row}\n");
        Assert.Equal(Long, model.Matrix.NonzeroCount);
        Assert.Equal(Math.Pow(0.9999, Long), model.Matrix[Long - 1, 0], 1e-12);
        Assert.Equal((1 - Math.Pow(0.9999, Long)) / (1 - 0.9999), -model.RowLower[Long - 1], 1e-6);
    }

    [Fact]
    public void AllRowsMayUseTheEndOfAChainOfDiamonds()
    {
        var model = Chain(1, Long, (_, last) => $"o0\no2\nn0.5\nv{last}\no2\nn0.5\nv{last}\n", row => $"o2\nn{row + 1}\nv{Long}\n");
        Assert.Equal(Enumerable.Range(1, Long).Select(row => (double)row), model.Matrix.Entries.Select(entry => entry.Value));
    }

    [Fact]
    public void TheDifferenceOfTwoLongSumsIsOneTerm()
    {
        var model = Chain(Long, Long, (k, last) => $"o0\nv{last}\nv{k}\n", row => $"o1\nv{Long + row}\nv{(row == 0 ? 0 : Long + row - 1)}\n");
        Assert.Equal(Enumerable.Range(0, Long).Select(row => new MatrixEntry(row, row, 1)), model.Matrix.Entries);
    }

    [Fact]
    public void ASecondDifferenceOfLongSumsIsTwoTerms()
    {
        const int Links = 2 * Long;
        string Row(int k) => k < 2 ? "n0\n" : $"o54\n3\nv{Links + k}\no2\nn-2\nv{Links + k - 1}\nv{Links + k - 2}\n";
        var model = Chain(Links, Links, (k, last) => $"o0\nv{last}\nv{k}\n", Row);
        Assert.Equal(2 * (Links - 2), model.Matrix.NonzeroCount);
        Assert.DoesNotContain(model.Matrix.Entries, entry => entry.Value != (entry.Column == entry.Row ? 1 : -1));
    }

    [Theory]
    [InlineData(1_000, false)]
    [InlineData(Long, false)]
    [InlineData(Long, true)]
    public void LinksMayAddTheSameVariablesOverAndOver(int links, bool isBackwards)
    {
        const int Variables = 50;
        int LinkOf(int row) => isBackwards ? links - 1 - row : row;
        var model = Chain(Variables, links, (k, last) => $"o0\nv{last}\nv{k % Variables}\n", row => $"v{Variables + LinkOf(row)}\n");
        double Uses(MatrixEntry entry) => ((LinkOf(entry.Row) + Variables - entry.Column) / Variables) + (entry.Column == 0 ? 1 : 0);
        Assert.Equal((links * Variables) - (Variables * (Variables - 1) / 2), model.Matrix.NonzeroCount);
        Assert.DoesNotContain(model.Matrix.Entries, entry => entry.Value != Uses(entry));
    }

    /// <summary>Stored proofs and checkpoints depend on the last bit.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AChainWithinTheLimitIsRoundedFromTheRowDownwards(bool usesOneLink)
    {
        const int Links = 1_000;
        double Factor(int k) => 1 - ((k % 7) / 1024.0);
        int LinkOf(int row) => usesOneLink ? Links - 1 : row;
        var model = Chain(
            1, Links, (k, last) => FormattableString.Invariant($"o0\no2\nn{Factor(k)}\nv{last}\nn0.1\n"), row => $"v{1 + LinkOf(row)}\n");
        for (int row = 0; row < Links; row++)
        {
            double weight = 1, constant = 0;
            for (int k = LinkOf(row); k >= 0; k--)
            {
                (constant, weight) = (constant + (weight * 0.1), weight * Factor(k));
            }

            Assert.Equal((weight, -constant), (model.Matrix[row, 0], model.RowLower[row]));
        }
    }

    /// <summary>As many nonnegative rows as links. A link is given its number and the last link, which for the first is x₀.</summary>
    private static AlgebraicModel Chain(int variables, int links, Func<int, int, string> link, Func<int, string> row)
    {
        static string Each(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
        string text = $"g3 1 1 0\n {variables} {links} 0 0 0\n {links} 0\n 0 0\n {variables} 0 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n"
            + $" 0 {links} 0 0 0\n"
            + Each(links, k => $"V{variables + k} 0 0\n{link(k, k == 0 ? 0 : variables + k - 1)}")
            + Each(links, k => $"C{k}\n{row(k)}")
            + $"r\n{Each(links, _ => "2 0\n")}b\n{Each(variables, _ => "3\n")}";
        return NlReader.Read(Encoding.UTF8.GetBytes(text), null);
    }
}
