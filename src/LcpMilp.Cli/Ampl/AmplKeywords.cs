using System.Globalization;

namespace LcpMilp.Cli;

/// <summary>The keywords that every AMPL solver takes, and that are no options of lcp solve.</summary>
/// <param name="OutLevel">0 prints only the message, and more the log too. Null prints what lcp solve would.</param>
/// <param name="Wanted">Without -AMPL, a sum of <see cref="WritesFile"/> and its kin.</param>
/// <param name="ShowsVersion">Whether to print the version first.</param>
internal sealed record AmplKeywords(int? OutLevel, int Wanted, bool ShowsVersion)
{
    public const int WritesFile = 1;
    public const int PrintsValues = 2;
    public const int PrintsDuals = 4;
    public const int HidesMessage = 8;

    /// <summary>The last two ask other solvers for suffixes that are always written here.</summary>
    public static string[] Names { get; } = ["outlev", "wantsol", "version", "iisfind", "bestbound", "return_mipgap"];

    /// <summary>The keyword iisfind, or null if it is not given.</summary>
    public bool? FindsConflict { get; init; }

    public static AmplKeywords Of(Dictionary<string, string> settings)
    {
        int? Number(string key, int most)
        {
            if (!settings.TryGetValue(key, out string? text))
            {
                return null;
            }

            return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value <= most
                ? value
                : throw new UsageException($"the option {key} must be a whole number from 0 to {most}, not '{text}'");
        }

        return new AmplKeywords(Number("outlev", 9), Number("wantsol", 15) ?? 0, settings.ContainsKey("version"))
        {
            FindsConflict = Number("iisfind", 1) is { } wanted ? wanted == 1 : null,
        };
    }

    public bool Wants(int part) => (Wanted & part) != 0;
}
