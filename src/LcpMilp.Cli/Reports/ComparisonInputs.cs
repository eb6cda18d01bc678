using System.Text.RegularExpressions;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

/// <summary>Turns the files and folders of a command line into the problems of a comparison.</summary>
internal static partial class ComparisonInputs
{
    private const int LongestNumber = 20;

    /// <param name="inputs">Files, folders, or - for standard input; or else M and q as two files.</param>
    /// <param name="outputs">The files that the comparison will write, which are never read as problems.</param>
    /// <param name="terminal">Gives standard input.</param>
    /// <param name="options">How to read them.</param>
    public static ComparisonProblem[] Find(string[] inputs, IEnumerable<string?> outputs, Terminal terminal, ReadOptions options)
    {
        HashSet<string> written = [.. outputs.OfType<string>().Select(Path.GetFullPath)];
        string[] paths = [.. inputs.SelectMany(input => Expand(input, written)).DistinctBy(Path.GetFullPath)];
        bool shareFolder = paths.DistinctBy(Path.GetDirectoryName).Count() == 1;
        if (inputs is [var m, var q] && IsPair(m, q, options with { OnWarning = null }))
        {
            return [new ComparisonProblem($"{Path.GetFileName(m)} {Path.GetFileName(q)}", () => ProblemFile.ReadPair(m, q, options))];
        }

        // Results are given in a model's own terms, so how its problem differs needs no warning.
        Problem Read(InputFile file) => ProblemFile.Read(file, null, options, out _);
        return Array.ConvertAll(paths, path => path == "-"
            ? new ComparisonProblem("standard input", () => Read(InputFile.Load(terminal.OpenInput(), "standard input")))
            : new ComparisonProblem(shareFolder ? Path.GetFileName(path) : path, () => Read(InputFile.Load(path))));
    }

    /// <summary>Two files are M and q if they make a problem together, and are not two problems.</summary>
    public static bool IsPair(string m, string q, ReadOptions options)
    {
        static bool Succeeds(Func<Problem> read)
        {
            try
            {
                read();
                return true;
            }
            catch (Exception error) when (error is InvalidProblemException or IOException)
            {
                return false;
            }
        }

        // A pipe, whose length is zero, can be read only once.
        static bool IsFile(string path) => new FileInfo(path) is { Exists: true, Length: > 0 };
        bool IsWhole(string path) => Succeeds(() => ProblemFile.Read(path, options));
        return IsFile(m) && IsFile(q) && !(IsWhole(m) && IsWhole(q)) && Succeeds(() => ProblemFile.ReadPair(m, q, options));
    }

    private static string[] Expand(string input, HashSet<string> written)
    {
        if (Directory.Exists(input))
        {
            string[] files = [.. Directory.EnumerateFiles(input)
                .Where(file => ProblemFile.HasKnownExtension(file) && !Path.GetFileName(file).StartsWith('.') && !written.Contains(Path.GetFullPath(file)))
                .OrderBy(WithNumbersPadded, StringComparer.Ordinal)];
            return files.Length > 0 ? files : throw new UsageException($"{input}: the folder holds no problem file");
        }

        return input != "-" && !File.Exists(input) ? throw new UsageException($"{input}: no such file or folder")
            : written.Contains(Path.GetFullPath(input)) ? throw new UsageException($"{input} is a problem to compare, so the results cannot be written over it")
            : [input];
    }

    /// <summary>Puts size 50 before size 100.</summary>
    private static string WithNumbersPadded(string name) => Digits().Replace(name, digits => digits.Value.PadLeft(LongestNumber, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
