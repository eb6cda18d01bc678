using LcpMilp.Formats.Import;
using static LcpMilp.Formats.Tests.ModelSample;

namespace LcpMilp.Formats.Tests;

/// <summary>Pairs in other spellings, and the dialects of CPLEX, Gurobi and Xpress. A bar stands for a line break.</summary>
public class SpellingTests
{
    private const string Pair = "Maximize| 3 x + 2 y|Subject To| x + y <= 6|ROW|Bounds| x <= 3| y <= 5|End";
    private const string Curve = "Minimize| 0 a + 8 b + 11 c + 12 d|Subject To| a + b + c + d = 1| 2 b + 4 c + 6 d = 3|";
    private const string Need = "Minimize| 2 x + 5 y|Subject To| x + y >= 3|";
    private const string NeedMps = "NAME|ROWS| N z| G need|COLUMNS| x z 2 need 1| y z 5 need 1|RHS| r need 3|";
    private const string CurveRows = "ROWS| N z| E one| E sum|COLUMNS|";
    private const string CurveColumns = " a one 1| c z 11 one 1| c sum 4| b z 8 one 1| b sum 2| d z 12 one 1| d sum 6|";
    private const string CurveMps = "NAME|" + CurveRows + CurveColumns + "RHS| r one 1 sum 3|";

    [Theory]
    [InlineData(" [ x * y ] = 0", 10)]
    [InlineData(" [ 2.5 y * x ] <= 0", 10)]
    [InlineData(" - [ x * y ] >= 0", 10)]
    [InlineData(" x * y = 0", 10)]
    [InlineData(" [ x * y + 3 x * u ] / 2 <= 0| u >= 1", 10)]
    [InlineData(" [ x * y + u * v ] = 0| u + v >= 1", 10)]
    [InlineData(" [ x * y ] >= 0", 15)]
    [InlineData(" [ x ^ 2 ] = 0", 10)]
    [InlineData(" x - [ x ^ 2 ] = 0", 13)]
    [InlineData(" 4 x - [ x * y ] = 0", 14)]
    [InlineData(" - 2 x - y + [ x * y ] = -2", 13)]
    [InlineData(" - 2 x - y + [ x * y ] <= -2", 13)]
    [InlineData(" 4 x - [ x ^ 2 + x * y ] <= 0| x + y <= 4", 11)]
    [InlineData(" 0.7 x - [ 0.1 x ^ 2 + 0.3 x * y ] = 0", 11.666666666666666)]
    public void AProductThatIsZeroIsAPair(string row, double optimum) => AssertOptimum(Pair.With("ROW", row), optimum);

    [Theory]
    [InlineData("Maximize| gen|Subject To| 2 gen <= 7|End", 3.5)]
    [InlineData("Maximize|gen|Subject To| 2 gen <= 7|End", 3.5)]
    [InlineData("Maximize| 2| bin|st| 2 bin <= 7|End", 7)]
    [InlineData("Maximize| bound + y|Subject To| 2 bound + y <= 7|End", 7)]
    [InlineData("Maximize| st|Subject To| 2 st <= 7|End", 3.5)]
    [InlineData("Maximize| max| + y|Subject To| 2 max + y <= 7|End", 7)]
    [InlineData("Maximize| end|Bounds| end <= 7|End", 7)]
    [InlineData("Minimize| x + 3 y|Subject To| x >= 1|st + y >= 2| y >= 0|End", 1)]
    [InlineData("Maximize| x|Subject To:| x <= 9|Lazy Constraints 3 \\ why| x <= 8|User Cuts -1| x <= 7|End", 7)]
    [InlineData("Maximize| x|subjectto| x <= 9|delayed rows| x <= 8|model cuts| x <= 7.5|gens| x|End|Best value = 7", 7)]
    [InlineData("Maximize| x|Subject To|Lazy Constraints 2 x <= 8|End", 4)]
    [InlineData(Need + "Bounds| 5 <= x <= 9|Semi-Continuous| x|End", 10)]
    [InlineData(Need + "semis| x|Bounds| x >= 8|End", 15)]
    [InlineData(Need + "Semi continuous| x >= 4.5|End", 9)]
    [InlineData(Need + "Bounds| x >= 1|s.c.| x >= 8|End", 16)]
    [InlineData(Need + "Semi integer| x >= 4.5|End", 10)]
    [InlineData(Need + "Bounds| 4.5 <= x <= 9|Generals| x|Semi| x|End", 10)]
    [InlineData("Minimize| x|Subject To| x >= -1|Bounds| -5 <= x <= -2|Semis| x|End", 0)]
    [InlineData(Need + " b = 0 -> x <= 0| on: b = 1 -> x - y = 7|Binaries| b|End", 14)]
    [InlineData(Need + "Binaries| b|General Constraints| g: b=0->x<=1| b = 1 -> -x <= -9|End", 12)]
    [InlineData(Curve + "SOS| s: S2:: d:40 b:2 c:3.5 a:-1|End", 9.5)]
    [InlineData(Curve + " s: a + 2 b + 3 c + 4 d = S2|End", 9.5)]
    [InlineData(Curve + " s: a + 2 d = S1|End", 8.25)]
    [InlineData("Minimize| a + b + 2 c|Subject To|Bounds| -1 <= a <= 1| -1 <= b <= 1| -1 <= c <= 1|SOS| S2:: a:1 b:2 c:3|End", -3)]
    [InlineData("Minimize| t|Subject To| - t - 4 x + [ x^2 ] = -1|Bounds| t free|End", -3)]
    [InlineData("Maximize| 2 t + 1|Subject To| 4 t - 4 x + [ x^2 ] <= 0|Bounds| t free|End", 3)]
    [InlineData("Minimize| t|Subject To| t - [ x^2 + y^2 ] >= 0| x + y >= 2|End", 2)]
    [InlineData("Minimize| t|Subject To| t - u - v = 1| u + 4 x - [ x^2 ] = 0| v - [ y^2 ] = 0| y >= 1|Bounds| t free| u free|End", -2)]
    [InlineData("Minimize| x|Subject To| [ p * x ] >= 6| shown - [ x^2 ] = 0|Bounds| p = 3|End", 2)]
    public void LpDialectsHaveTheirOptimum(string text, double optimum) => AssertOptimum(text, optimum);

    [Theory]
    [InlineData(NeedMps + "BOUNDS| LO b x 5| SC b x 9|ENDATA", 10)]
    [InlineData(NeedMps + "BOUNDS| SC b x| LO b x 8|ENDATA", 15)]
    [InlineData(NeedMps + "BOUNDS| SI b x 1e30| LO b x 4.5|ENDATA", 10)]
    [InlineData(NeedMps + "   * x is cheaper|   *** 2 kinds|BOUNDS| UP b x 1 $ at most| FR b y $free|ENDATA|IMPORTANCES|x 1", 12)]
    [InlineData(NeedMps + "ENDATA|NAME q|QUADOBJ| x x 2|ENDATA", 12.75)]
    [InlineData(NeedMps + "BOUNDS| LO b w 2|QUADOBJ| w w 2|ENDATA", 10)]
    [InlineData("OBJSENSE|MAX|NAME n|ROWS| N z| L $r $row|COLUMNS| *x z 2 $r 1 $all|RHS| *RHS* $r 3|ENDATA", 6)]
    [InlineData("NAME|ROWS| N z| G need|DELAYEDROWS| G more|COLUMNS| x z 2 need 1| x more 1|RHS| r need 3 more 4|ENDATA", 8)]
    [InlineData("NAME|ROWS| N z| G need| L off|COLUMNS| x z 2 need 1| x off 1| y z 5 need 1| b z 7|RHS| r need 3|"
        + "BOUNDS| BV b b|INDICATORS| IF off b 0|ENDATA", 13)]
    [InlineData("NAME|ROWS| N z| E p|COLUMNS| x z -3| y z -2|BOUNDS| UP b x 3| UP b y 5|QCMATRIX p| x y 0.5| y x 0.5|ENDATA", -10)]
    [InlineData("NAME|ROWS| N z| E p|COLUMNS| t z 1 p -1| x p -4|BOUNDS| FR b t|QCMATRIX p| x x 1|ENDATA", -4)]
    [InlineData("NAME|ROWS| N z| E p|COLUMNS| t z 1 p -1| x p -4|BOUNDS| FR b t|QSECTION p| x x 1|ENDATA", -8)]
    [InlineData(CurveMps + "SOS| S2 SOS s2 1| s2 d 4| s2 a 1| s2 c 3| s2 b 2|ENDATA", 9.5)]
    [InlineData(CurveMps + "SOS| S2| a| b| c| d|ENDATA", 9.5)]
    [InlineData(CurveMps + "SOS| S2 set| d:4| a:1| c:3| b:2|ENDATA", 9.5)]
    [InlineData(CurveMps + "SETS| S2 curve| S1 other| curve a 1 b 2| curve c 3 d 4| other a 1| other d 2|ENDATA", 9.5)]
    [InlineData(CurveMps + "SETS| S1 ends| S1 other| ends a 1| ends d 2| other b 1|ENDATA", 8.25)]
    [InlineData("NAME|REFROW| sum|" + CurveRows + " S2 s 'MARKER' 'SOSORG'|" + CurveColumns
        + " e 'MARKER' 'SOSEND'|RHS| r one 1 sum 3|ENDATA", 9.5)]
    public void MpsDialectsHaveTheirOptimum(string text, double optimum) => AssertOptimum(text, optimum);

    [Theory]
    [InlineData(Need + " [ x * y ] = 1|End", "row 1 holds a product")]
    [InlineData(Need + " [ x * y - u * v ] = 0|End", "row 1 holds a product")]
    [InlineData(Need + " x + [ x * y + u * v ] <= 0|End", "row 1 holds a product")]
    [InlineData("Minimize| t|Subject To| e: t + 4 x - [ x^2 ] = 0|End", "row 'e' holds a product")]
    [InlineData("Minimize| t|Subject To| e: t - [ x^2 ] <= 0|Bounds| t free|End", "row 'e' holds a product")]
    [InlineData("Minimize| t|Subject To| e: t - [ x^2 ] = 0| t <= 4|Bounds| t free|End", "row 'e' holds a product")]
    [InlineData("Minimize| 3 [ x^2 ] / 2|End", "a factor or a constant")]
    [InlineData(Need + " b = 1 -> [ x * y ] = 0|Binaries| b|End", "row 1 holds a product")]
    [InlineData(Need + " b = 1 -> x <= 0|End", "variable 'b' is the indicator of row 1, so it must be binary")]
    [InlineData(Need + " b = 2 -> x <= 0|Binaries| b|End", "= 0 or = 1")]
    [InlineData(Need + " b = 1 <-> x <= 0|Binaries| b|End", "only -> is taken")]
    [InlineData(Need + "Partial integer| x >= 3|End", "variable 'x' is a partial integer")]
    [InlineData(Curve + "SOS| s: S2:: a:1 b:2 c:2 d:3|End", "set 's' is of type 2, and two members have the same weight")]
    [InlineData(NeedMps + "BOUNDS| SC b x 0|ENDATA", "for 0 or for none")]
    [InlineData(NeedMps + "BOUNDS| UP b x 9| SC b x 5|ENDATA", "two upper bounds")]
    [InlineData(NeedMps + " *r nead 3|ENDATA", "'*r'")]
    [InlineData(NeedMps + "ENDATA|A remark|BOUNDS| UP b x 1", "nothing after ENDATA")]
    public void WhatIsNoPairOrIsAmbiguousIsRefused(string text, string phrase) => AssertRefused(text.Replace('|', '\n'), phrase);

    [Theory]
    [InlineData(Need + "Integers| x|End", "where Xpress would assume 1")]
    [InlineData(Need + "Semis| x|End", "changes nothing")]
    [InlineData(NeedMps + "  * remark|ENDATA", "line 10 is taken for a comment")]
    [InlineData(NeedMps + "QMATRIX| x y 1|ENDATA", "no mirror image")]
    [InlineData(NeedMps + "ENDATA|remark", "not read")]
    public void WhatIsAssumedIsSaid(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Single(Read(text.Replace('|', '\n')).Source.Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("o2|v0|v1", "2 12", "4 3", "", 15)]
    [InlineData("o2|o2|v0|v0|o3|v1|v0", "2 12", "4 3", "", 15)]
    [InlineData("o2|v1|o1|n2|v0", "4 0", "0 0 1", "", 0)]
    [InlineData("o0|o2|n4|v0|o2|n4|v1", "2 12", "0 0 2", "S0 3 sosno|0 -1|1 -1|2 -1|S4 2 ref|1 2|2 1.5|", 6)]
    public void NlRowsMayHoldProductsAndSets(string row, string side, string bounds, string suffixes, double optimum)
    {
        bool isPair = side == "4 0";
        string text = $"g3 1 1 0| 3 1 1 0 0| 1 0| 0 0| 2 0 0| 0 0 0 1| 0 0 0 0 0| 1 2| 0 0| 0 0 0 0 0|{suffixes}"
            + $"C0|{row}|O0 0|n0|r|{side}|b|{bounds}|0 0 3|2 0|J0 1|2 {(isPair ? 0 : 1)}|G0 2|1 {(isPair ? -2 : 2)}|2 3|";
        AssertOptimum(text, optimum);
    }

    [Theory]
    [InlineData(Need + "Bounds| 5 <= x <= 9|Semis| x|End", new[] { 3.0, 0 }, "variable 'x' is outside its bounds")]
    [InlineData(Need + " off: b = 0 -> x <= 0|Binaries| b|End", new[] { 3.0, 0, 0 }, "row 'off' does not hold")]
    [InlineData(Need + " p: [ x * y ] = 0|End", new[] { 3.0, 1 }, "row 'p' does not hold")]
    [InlineData(Curve + "SOS| S2:: a:1 b:2 c:3 d:4|End", new[] { 0.5, 0, 0, 0.5 }, "'a' and variable 'd' are both nonzero")]
    public void AFalsePointIsRejectedInTheFilesTerms(string text, double[] x, string phrase) =>
        Assert.Contains(phrase, ModelCheck.Fault(Read(text.Replace('|', '\n')).Source, x, 1e-9), StringComparison.Ordinal);

    [Theory]
    [InlineData(Need + "Bounds| 5 <= x <= 9|Semis| x|End", new[] { 0.0 }, new[] { 2.0, 5 })]
    [InlineData(Need + " b = 0 -> x <= 0| b = 1 -> x >= 9|Binaries| b|End", new[] { 5.0, -3, 0 }, new[] { 0.0, 0, 0 })]
    [InlineData("Minimize| t|Subject To| t - [ x^2 ] = 0| x >= 3|Bounds| t free|End", new[] { 1.0, 6 }, new[] { 0.0, 0 })]
    public void DualsAreThoseOfTheFilesRows(string text, double[] rows, double[] costs)
    {
        var model = Read(text.Replace('|', '\n'));
        var duals = model.DualsOf(model.Solve());
        Assert.Equal([.. rows, .. costs], duals.RowDuals.Concat(duals.ReducedCosts).Select(value => Math.Round(value, 7) + 0.0));
    }

    /// <summary>
    /// The point must also hold in the model as written, have that objective there, and lead back to a point of the problem.
    /// </summary>
    private static void AssertOptimum(string text, double optimum)
    {
        var model = Read(text.Replace('|', '\n'));
        var result = model.Solve();
        Assert.Equal(optimum, model.ObjectiveOf(result).Value, 1e-7);
        double[] x = [.. model.ValuesOf(result)];
        Assert.Null(ModelCheck.Fault(model.Source, x, 1e-8));
        var objective = model.Source.Objective;
        Assert.Equal(optimum,
            objective.Constant + x.Select((value, j) => value * (objective.Cost[j] + objective.SlopeAt(j, x).Value) / 2).Sum(), 1e-7);
        Assert.True(Verifier.CheckPoint(model.Problem, model.ToProblem(x, "x", 1e-9)).Holds);
    }
}
