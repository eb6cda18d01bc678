using System.IO.Compression;
using System.Text;
using static LcpMilp.Formats.Tests.ModelSample;

namespace LcpMilp.Formats.Tests;

public class NlTests
{
    private const string Square = "o5\nv2\nn2\n";

    [Fact]
    public void AnAnswerComesBackInTheModelsOwnTerms()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("model.nl", ModelSample.Nl);
        folder.Write("model.col", "y\r\nx\r\n");

        ImportedModel model = ModelFile.Read(path);
        SolveResult result = LcpSolver.Solve(model.Problem);
        var values = model.VariableNames.Zip(model.ValuesOf(result));
        double? objective = model.ObjectiveOf(result);

        Assert.Equal([("y", 0), ("x", 2)], values);
        Assert.Equal(12, objective.Value, 1e-9);
        Assert.InRange(model.BoundOf(result).Value, objective.Value, 12 + 1e-6);
        Assert.Throws<ArgumentException>(() => model.ValuesOf(LcpSolver.Solve(Sample.Problem)));
    }

    [Fact]
    public void NamesAreFoundBesideACompressedFileAndAStaleListIsLeftWithAWarning()
    {
        using var folder = new ScratchFolder();
        using (var zipped = new GZipStream(File.Create(folder.PathOf("model.nl.gz")), CompressionLevel.Fastest))
        {
            zipped.Write(Encoding.UTF8.GetBytes(ModelSample.Nl));
        }

        folder.Write("model.col", "a\nb\nc\n");
        folder.Write("model.row", "most\npair\ngain\n");
        List<string> warnings = [];
        var model = ModelFile.Read(folder.PathOf("model.nl.gz"), new ReadOptions { OnWarning = warnings.Add });
        Assert.Empty(model.VariableNames);
        Assert.Equal("row 'pair'", model.Source.Names.Row(1));
        Assert.Contains("3 names and not 2", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Square, "o77\nv2\n")]
    [InlineData(Square, "o2\nv2\no0\nv0\ns-1\n")]
    [InlineData(Square, "o3\no5\no2\nl2\nv2\no39\nn4\nn4\n")]
    [InlineData(Square, "o54\n3\no5\nv0\nn2\no16\no2\nv0\nn2\no5\nv1\nn0\n")]
    [InlineData("g3 1 1 0", "g9 0 1 0 4 20081213 0 4 0 240")]
    [InlineData(" 0 1 1 0 0 0\n", " 0 1\n\n")]
    [InlineData("0 0 3\n", "0 0.0 3e0 # y\r\n")]
    public void OtherSpellingsGiveTheSameModel(string piece, string replacement) =>
        AssertSame(ModelSample.Nl, ModelSample.Nl.With(piece, replacement));

    [Theory]
    [InlineData("C0\nn0", "C0\no44\nv0", "row 0 holds exp")]
    [InlineData("C0\nn0", "C0\no2\nv0\nv1", "row 0 holds a product of variables")]
    [InlineData("C0\nn0", "C0\no3\nn1\nv1", "row 0 holds a division by a variable")]
    [InlineData("C0\nn0", "C0\no3\nv1\nn0", "row 0 holds a division by zero")]
    [InlineData("C0\nn0", "C0\no43\nn0", "row 0 holds a constant that is not finite")]
    [InlineData("C0\nn0", "C0\no2\nn1e300\no2\nn1e300\nv0", "row 0 has a number that is too large")]
    [InlineData("C0\nn0", "C0\no35\no22\nv0\nn1\nn0\nn1", "row 0 holds a comparison")]
    [InlineData("C0\nn0", "C0\no64\n2\nn-1\nn0\nn1\nv0", "row 0 holds a piecewise-linear term")]
    [InlineData("C0\nn0", "F0 1 -1 gamma\nC0\nf0 2\nv0\nh3:a b", "row 0 holds the imported function 'gamma'")]
    [InlineData("C0\nn0", "C0\nv2", "v2 is used before it is defined")]
    [InlineData("0 1\nn-1", "0 1\no41\nv1", "objective 0 holds sin")]
    [InlineData(Square, "o5\nv2\nn3\n", "objective 0 holds a power other than a square")]
    [InlineData(Square, "o2\nv0\no77\nv2\n", "objective 0 holds a product of more than two variables")]
    [InlineData(" 2 2 1 0 0", " 2 2 1 0 0 1", "row 2 is a logical constraint")]
    [InlineData("5 1 2", "5 1 3", "line 32: a condition needs")]
    [InlineData("1 4\n", "1 4,5\n", "line 31: an upper bound must be a number, not '4,5'")]
    [InlineData("1 4\n", "1 4 5\n", "line 31: '5' is one word too many")]
    [InlineData("J1 2", "J0 2", "row 0 is given twice")]
    [InlineData("G0 1\n1 3\n", "", "ends early, without 1 of the nonzeros")]
    [InlineData(" 0 0 0 0 1\n 4", " 0 3 0 0 0\n 4", "do not fit its 2 variables")]
    [InlineData(" 2 2 1 0 0", " 9000000 2 1 0 0", "too short for 9000000 variables")]
    [InlineData(" 2 2 1 0 0", " 90000000 2 1 0 0", "the limit is 10000000")]
    public void WhatCannotBeTakenIsRefusedWithItsCause(string piece, string replacement, string phrase) =>
        AssertRefused(ModelSample.Nl.With(piece, replacement), phrase);

    [Fact]
    public void OnlyTheFirstObjectiveIsOptimisedAndAWarningSaysSo()
    {
        string text = ModelSample.Nl.With(" 2 2 1 0 0", " 2 2 2 0 0").With(" 4 1\n", " 4 2\n") + "O1 0\no44\nv0\nG1 1\n0 5\n";
        AssertSame(ModelSample.Nl, text);
        Assert.EndsWith("and not objective 1; objno picks another", Assert.Single(Read(text).Source.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AFileCutAtAnyLineIsRefused()
    {
        string[] lines = ModelSample.Nl.TrimEnd().Split('\n');
        Assert.All(Enumerable.Range(1, lines.Length - 1), count =>
            Sample.AssertRefused(() => Sample.Read(string.Join('\n', lines[..count]), "m.nl")));
    }

    [Theory]
    [InlineData("o16\n", "")]
    [InlineData("o0\n", "n0\n")]
    [InlineData("o2\nn-1\n", "")]
    [InlineData("o54\n1\n", "")]
    public void DepthDoesNotOverflowTheStack(string before, string after)
    {
        const int Depth = 200_000;
        string deep = string.Concat(Enumerable.Repeat(before, Depth)) + Square + string.Concat(Enumerable.Repeat(after, Depth));
        AssertSame(ModelSample.Nl, ModelSample.Nl.With(Square, deep));
    }

    /// <summary>Each named expression uses the last one twice, so writing them out would take 2ⁿ steps.</summary>
    [Fact]
    public void SharedExpressionsAreNotWrittenOut()
    {
        const int Count = 50_000;
        string chain = string.Concat(Enumerable.Range(3, Count).Select(v => $"V{v} 1 0\n{v - 1} 0.5\no2\nn0.5\nv{v - 1}\n"));
        string text = ModelSample.Nl.With(" 0 0 0 0 1\nS1", $" {Count} 0 0 0 1\nS1").With("O0 1", $"{chain}O0 1").With(Square,
            $"o77\nv{Count + 2}\n");
        AssertSame(ModelSample.Nl, text);
    }

    [Theory]
    [InlineData("g1 2 -1\n")]
    [InlineData("b1 2 0 1\nb2 0 2 1\n")]
    [InlineData("Minimum cost\n2,-1\n")]
    [InlineData("name\nrows\n2,-1\n")]
    public void ATableThatOpensLikeAModelIsStillATable(string text) => Assert.IsType<Lcp>(Sample.Read(text));
}
