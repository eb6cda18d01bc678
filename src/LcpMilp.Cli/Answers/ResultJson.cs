using System.Text.Json;

namespace LcpMilp.Cli;

/// <summary>The fields of a result in JSON.</summary>
internal static class ResultJson
{
    /// <summary>Writes the fields into an object that is open.</summary>
    /// <param name="json">The writer.</param>
    /// <param name="result">The result.</param>
    /// <param name="elapsed">The time to report, which is a median after repeats.</param>
    /// <param name="withVectors">Whether to write the point too.</param>
    public static void WriteFields(Utf8JsonWriter json, SolveResult result, TimeSpan elapsed, bool withVectors = true)
    {
        json.WriteString("status", Names.Of(result.Status));
        json.WriteBoolean("proven", result.Proven);
        if (withVectors)
        {
            WritePoint(json, result);
        }

        if (result is LpccResult lpcc)
        {
            json.WriteNumberOrNull("objective", lpcc.Objective);
            json.WriteNumberOrNull("bound", lpcc.Bound);
            json.WriteNumberOrNull("gap", lpcc.Gap);
        }

        json.WriteNumberOrNull("residual", result.Residual);
        json.WriteString("method", result.Method);
        json.WriteString("backend", result.Backend);
        json.WriteNumberOrNull("pivots", result.Pivots);
        json.WriteNumberOrNull("nodes", result.Nodes);
        json.WriteNumberOrNull("glcps", result.Glcps);
        json.WriteNumber("seconds", elapsed.TotalSeconds);
        json.WriteString("reason", Names.Of(result.Reason));
        json.WriteString("detail", result.Detail);
        json.WriteStartArray("bridges");
        foreach (string bridge in result.Bridges)
        {
            json.WriteStringValue(bridge);
        }

        json.WriteEndArray();
    }

    private static void WritePoint(Utf8JsonWriter json, SolveResult result)
    {
        switch (result)
        {
            case LcpResult lcp:
                json.WriteVector("z", lcp.Z);
                json.WriteVector("w", lcp.W);
                break;
            case LpccResult lpcc:
                json.WriteVector("x", lpcc.X);
                break;
            case GameResult game:
                WriteEquilibria(json, game.Equilibrium is { } one ? [one] : []);
                break;
        }
    }

    private static void WriteEquilibria(Utf8JsonWriter json, IEnumerable<Equilibrium> equilibria)
    {
        json.WriteStartArray("equilibria");
        foreach (var equilibrium in equilibria)
        {
            json.WriteStartObject();
            json.WriteVector("x", equilibrium.X);
            json.WriteVector("y", equilibrium.Y);
            json.WriteVector("payoffs", [equilibrium.RowPayoff, equilibrium.ColumnPayoff]);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
