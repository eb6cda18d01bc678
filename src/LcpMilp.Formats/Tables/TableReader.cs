using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Tables;

/// <summary>Reads the tables of one file, and gathers the bounds and warnings that come with them.</summary>
internal sealed class TableReader
{
    private readonly List<(string Key, NumberArray Bounds)> bounds = [];
    private readonly List<string> warnings = [];

    /// <summary>Reads a file that is one table.</summary>
    public static ProblemParts Read(Table table, Request request)
    {
        var reader = new TableReader();
        return reader.AddFindingsTo(request.PartsOf(reader.ReadArray(table, request)));
    }

    /// <summary>The block of numbers in a table, without any columns of bounds.</summary>
    /// <param name="table">The table.</param>
    /// <param name="request">What it must hold.</param>
    /// <param name="place">What to put before its warnings.</param>
    public NumberArray ReadArray(Table table, Request request, string place = "")
    {
        void Warn(string warning) => warnings.Add(place + warning);
        table = MatlabDisplay.WithoutFactors(table);
        if (BoundColumns.Find(table) is not { } named)
        {
            return TableLayout.ToArray(table, request, Warn);
        }

        if (named.AreNeededInM(request))
        {
            if (!named.AreRowLabels)
            {
                Warn($"{named.Description} is read as a column of M, as M would not be square without it");
            }

            return TableLayout.ToArray(table, request, Warn);
        }

        bounds.AddRange(named.Read(Warn));
        try
        {
            return named.IsAll ? throw new InvalidProblemException("there is no q") : TableLayout.ToArray(named.Rest, request, Warn);
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException($"{named.Description} holds bounds; without it, {error.Message}");
        }
    }

    /// <summary>Reads a table that has nothing but columns of bounds. False for any other.</summary>
    public bool TryReadBounds(Table table, string place)
    {
        if (BoundColumns.Find(table) is not { IsAll: true } named)
        {
            return false;
        }

        bounds.AddRange(named.Read(warning => warnings.Add(place + warning)));
        return true;
    }

    public ProblemParts AddFindingsTo(ProblemParts parts)
    {
        bounds.ForEach(bound => parts.AddBounds(bound.Key, bound.Bounds));
        parts.Warnings.AddRange(warnings);
        return parts;
    }
}
