using System.Text.RegularExpressions;

namespace LcpMilp.Modelling;

/// <summary>Spells labels so that LP and MPS readers take them, with as little change as that needs.</summary>
internal static partial class PortableNames
{
    /// <summary>Readers take 255 characters, and a suffix may follow.</summary>
    private const int Longest = 200;

    /// <summary>Of labels that come out alike, the first keeps its name.</summary>
    public static string[] Of(Label[] labels)
    {
        HashSet<string> taken = ["objective"];
        string[] names = new string[labels.Length];
        for (int k = 0; k < names.Length; k++)
        {
            string name = Foreign().Replace(labels[k].ToString().Replace('[', '(').Replace(']', ')'), "_");
            name = name[..Math.Min(name.Length, Longest)];
            names[k] = name = Misleading().IsMatch(name) ? $"_{name}" : name;
            for (int copy = k; !taken.Add(names[k]); copy++)
            {
                names[k] = $"{name}_{copy}";
            }
        }

        return names;
    }

    [GeneratedRegex("[^A-Za-z0-9_().,#@]")]
    private static partial Regex Foreign();

    // What some reader takes for a number, a keyword or the type of a set.
    [GeneratedRegex("""
        ^( [0-9.,()\#] | inf | nan | (?-i:S[12])$
         | (m(in|ax)(imi[sz]e|imum)? | st\.? | s\.t\. | subject | such | (bound|gen|general|int|integer|bin|semi)s? | binary | binaries
           | sos | end | free | rhs | marker)$ )
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Misleading();
}
