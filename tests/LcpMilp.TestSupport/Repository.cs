namespace LcpMilp.TestSupport;

/// <summary>Finds the checkout, and the folder of outside problems that may lie beside it.</summary>
public static class Repository
{
    public const string SharedIsAbsent = "../shared is not beside this checkout";

    public static string Root { get; } = FindRoot();

    public static bool HasShared => Directory.Exists(Shared("data"));

    public static string Model(string name) => Path.Combine(Root, "models", name);

    public static string Shared(string relativePath) => Path.GetFullPath(Path.Combine(Root, "..", "shared", relativePath));

    /// <summary>The rows of expected.tsv: a full path, the acceptable statuses, and an optimum or count where there is one.</summary>
    public static IEnumerable<(string Path, string[] Statuses, string Value)> Expected() =>
        File.ReadLines(Shared("data/expected.tsv")).Skip(1)
            .Select(line => line.Split('\t'))
            .Select(cells => (Shared("data/" + cells[0]), cells[1].Split('|'), cells[2]));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LcpMilp.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
