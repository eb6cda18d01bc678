using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Gambit;

/// <summary>Reads a two-player game in Gambit's strategic form, as a list of payoffs or of outcomes. The first player's strategy varies fastest.</summary>
internal static class NfgReader
{
    public static ProblemParts Read(string text)
    {
        var tokens = new NfgTokens(text);
        var (rows, columns) = ReadHeading(tokens);
        int cells = ReadLimits.RequireShape(rows, columns, "the game");
        if (cells > tokens.CharactersLeft)
        {
            throw tokens.Error($"the file ends early: it is too short for a {rows} by {columns} game");
        }

        var outcomes = tokens.Next == '{' ? ReadOutcomes(tokens) : null;
        double[] a = new double[cells], b = new double[cells];
        for (int k = 0; k < cells; k++)
        {
            (a[k], b[k]) = outcomes is null ? (tokens.Payoff(), tokens.Payoff()) : outcomes[tokens.Integer("an outcome", 0, outcomes.Count - 1)];
        }

        if (!tokens.Word().IsEmpty)
        {
            throw tokens.Error($"there is more than a {rows} by {columns} game has");
        }

        var parts = new ProblemParts();
        parts.Add(Keys.A, NumberArray.FromColumnMajor(rows, columns, a));
        parts.Add(Keys.B, NumberArray.FromColumnMajor(rows, columns, b));
        return parts;
    }

    private static (int Rows, int Columns) ReadHeading(NfgTokens tokens)
    {
        if (!tokens.Word().Equals("NFG", StringComparison.OrdinalIgnoreCase) || tokens.Word() is not "1" || tokens.Word() is not ("R" or "D" or "r" or "d"))
        {
            throw tokens.Error("a Gambit game in strategic form opens with NFG 1 R");
        }

        tokens.TrySkipLabel();
        if (tokens.CountLabels("the players' names") is not 2 and int players)
        {
            throw tokens.Error($"the game has {Counted.Of(players, "player")}, but only games of two are LCPs");
        }

        tokens.Expect('{', "before the strategies");
        var shape = (Strategies(tokens), Strategies(tokens));
        tokens.Expect('}', "after the strategies of two players");
        tokens.TrySkipLabel();
        return shape;
    }

    private static int Strategies(NfgTokens tokens) =>
        tokens.Next == '{' ? tokens.CountLabels("a player's strategies") : tokens.Integer("a number of strategies", 1, ReadLimits.Order);

    /// <summary>Outcome 0 is not listed, and pays nothing.</summary>
    private static List<(double Row, double Column)> ReadOutcomes(NfgTokens tokens)
    {
        List<(double, double)> outcomes = [(0, 0)];
        tokens.Expect('{', "before the outcomes");
        while (tokens.TrySkip('{'))
        {
            tokens.TrySkipLabel();
            outcomes.Add((tokens.Payoff(), tokens.Payoff()));
            tokens.Expect('}', "after the two payoffs of an outcome");
        }

        tokens.Expect('}', "after the outcomes");
        return outcomes;
    }
}
