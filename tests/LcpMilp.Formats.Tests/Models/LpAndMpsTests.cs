using static LcpMilp.Formats.Tests.ModelSample;

namespace LcpMilp.Formats.Tests;

public class LpAndMpsTests
{
    private const string LpText = ModelSample.Lp;
    private const string MpsText = ModelSample.Mps;

    [Theory]
    [InlineData(LpText)]
    [InlineData(MpsText)]
    public void TheSampleHasItsOptimum(string text)
    {
        var model = Read(text);
        var result = model.Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal([("x", -2), ("y", 0), ("n", 3), ("b", 1)],
            model.VariableNames.Zip(model.ValuesOf(result).Select(x => Math.Round(x, 8))));
        Assert.Equal(20.5, model.ObjectiveOf(result).Value, 1e-8);
    }

    [Theory]
    [InlineData("Maximize\n gain:", "MAX")]
    [InlineData("- 4x + 3 y", "\u22122.5e0x\n-1.5 * x\n+\n3\ny")]
    [InlineData("- [ x ^ 2 ] / 2", "+ [ -3 x*x + 2 x^2 ]/2")]
    [InlineData("Subject To\n most:", "s.t.\n end:")]
    [InlineData("b <= 4.5", "b + 1 =< 5.5 \\ why")]
    [InlineData("y + n + b <= 4.5", "4.5 > y + n + b")]
    [InlineData(" range: -2 <= x + y <= 1", "Lazy Constraints\n 1 >= x + y >= -2")]
    [InlineData("x free", "-Infinity <= x <= 1e30")]
    [InlineData("-1 <= y <= 1", "y >= -1\n 1 >= y")]
    [InlineData("SOS\n one: S1:: x:1 y:2", "semi-continuous\nsos\ns1::\n x : -1\n y:2")]
    public void OtherSpellingsOfLpGiveTheSameModel(string piece, string replacement) => AssertSame(LpText, LpText.With(piece, replacement));

    [Theory]
    [InlineData("bin")]
    [InlineData("gen")]
    [InlineData("end")]
    [InlineData("flow[1,a-b].out")]
    [InlineData("e1(2)/é")]
    public void AnLpVariableMayHaveAnAwkwardName(string name)
    {
        string text = LpText.Replace(" n ", $" {name} ", StringComparison.Ordinal).With(" n\n", $" {name}\n");
        AssertSame(LpText, text);
        Assert.Equal(name, Read(text).VariableNames[2]);
    }

    [Theory]
    [InlineData("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE")]
    [InlineData("OBJSENSE\n    MAX", "*SENSE:Maximize")]
    [InlineData("    y         range     1", "y\trange\t1D0 $ why")]
    [InlineData("    rhs       range     1", " range 1")]
    [InlineData(" E  range", " L  range")]
    [InlineData(" FR bnd       x", " MI x\n PL bnd x 0")]
    [InlineData(" UP bnd       n         3.5", " UI n 3.5\n BV b")]
    [InlineData(" S1 SOS       one       1\n    x         1\n    y         2", " S1\n x:1\n one y 2")]
    [InlineData("QUADOBJ", "QMATRIX")]
    [InlineData("QUADOBJ", "QSECTION gain")]
    public void OtherSpellingsOfMpsGiveTheSameModel(string piece, string replacement) =>
        AssertSame(LpText, MpsText.With(piece, replacement));

    [Fact]
    public void NamesOfTheFixedFormatMayHoldBlanks()
    {
        string text = MpsText.Replace("most", "mo t", StringComparison.Ordinal).Replace(" n   ", " n 1 ", StringComparison.Ordinal);
        AssertSame(LpText, text);
        Assert.Equal("n 1", Read(text).VariableNames[2]);
        AssertRefused(text.With("rng       range", "rng       rang "), "line 21: there is no row 'rang'");
    }

    [Fact]
    public void ATriangleStandsForBothHalves()
    {
        string product = LpText.With("x ^ 2", "6 x * y");
        AssertSame(product, MpsText.With("x         x         -1", "y x -3"));
        AssertSame(product, MpsText.With("QUADOBJ\n    x         x         -1", "QMATRIX\n x y -3\n y x -3"));
    }

    [Fact]
    public void ObjnameChoosesAmongTheFreeRows()
    {
        var model = Read(MpsText.With("ROWS\n", "OBJNAME\n gain\nROWS\n N other\n").With("COLUMNS\n", "COLUMNS\n x other 100\n"));
        Assert.Equal(20.5, model.ObjectiveOf(model.Solve()).Value, 1e-8);
    }

    [Theory]
    [InlineData("y + n + b", "y + [ n * b ]", "row 'most' holds a product")]
    [InlineData("y + n + b", "y + n * b", "row 'most' holds a product")]
    [InlineData("<= 4.5", "<= 4.5 x + y >= 0", "a new line after the right side of row 'most'")]
    [InlineData("<= 4.5", "<= 4,5", "not '4,5'")]
    [InlineData("y + n + b", "y n + b", "expected <=, >= or = in row 'most', not 'n'")]
    [InlineData("x + y <= 1", "x + y >= 1", "the two relations of row 'range'")]
    [InlineData("<= 4.5", "<= -inf", "row 'most' has an infinite bound on the wrong side")]
    [InlineData("] / 2", "]", "/ 2 after the products")]
    [InlineData("x ^ 2", "x ^ 3", "the exponent 2")]
    [InlineData("S1::", "S3::", "set 'one' is of no known type")]
    [InlineData("End", "General Constraints\n top: y = MAX ( x , n )\nEnd", "'top' is a general constraint")]
    [InlineData("Maximize", "Maximize multi-objectives", "several objectives")]
    [InlineData("Maximize\n gain:", "max:", "lp_solve")]
    [InlineData("Generals\n n", " 0 <= bin\nGenerals\nbin\nn", "this could be variable 'bin' or a section")]
    [InlineData("End", "", "ends early, without End")]
    [InlineData("End", "End\n x <= 1\nEnd", "nothing after End")]
    public void WhatAnLpFileCannotSayIsRefused(string piece, string replacement, string phrase) =>
        AssertRefused(LpText.With(piece, replacement), phrase);

    [Theory]
    [InlineData("QUADOBJ", "QCMATRIX most", "row 'most' holds a product")]
    [InlineData("QUADOBJ", "QSECTION most", "row 'most' holds a product")]
    [InlineData("QUADOBJ", "INDICATORS\n IF most n 1\nQUADOBJ", "so it must be binary")]
    [InlineData("QUADOBJ", "QUADOBJ\n x y 1\n y x 1", "both triangles")]
    [InlineData("n         3.5", "n         -3.5", "variable 'n' has a negative upper bound and no lower one")]
    [InlineData("'INTORG'", "'SETORG'", "the marker 'SETORG'")]
    [InlineData("rhs       range", "other     range", "RHS has a second set, 'other'")]
    [InlineData("rhs       range", "rhs       most ", "row 'most' is given a second value")]
    [InlineData(" E  range", " E  most", "row 'most' is declared twice")]
    [InlineData(" FR bnd       x", " FR bnd       z", "line 23: there is no variable 'z'")]
    [InlineData("ENDATA", "", "ends early, without ENDATA")]
    [InlineData("ENDATA", "ENDATA\nNAME again", "nothing after ENDATA")]
    public void WhatAnMpsFileCannotSayIsRefused(string piece, string replacement, string phrase) =>
        AssertRefused(MpsText.With(piece, replacement), phrase);

    [Theory]
    [InlineData("n <= 3.5", "n <= -1")]
    [InlineData("-2 <= x + y <= 1", "2 <= x + y <= 1")]
    [InlineData("Bounds", " never: 0 >= 1\nBounds")]
    public void BoundsThatCrossAreInfeasible(string piece, string replacement) =>
        Assert.Equal(SolveStatus.Infeasible, Read(LpText.With(piece, replacement)).Solve().Status);
}
