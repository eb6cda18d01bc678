using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Import;

/// <summary>The names that a file gives, and how messages speak of what has none.</summary>
/// <param name="Variables">One name for each variable, or none.</param>
/// <param name="Rows">The names of the rows, then those of the objectives; or none.</param>
internal sealed record ModelNames(string[] Variables, string?[] Rows)
{
    public static ModelNames None { get; } = new([], []);

    public static string Describe(string noun, string? name, int index) =>
        name is null ? $"{noun} {index}" : $"{noun} {TextError.Quote(name)}";

    public string Variable(int index) => Describe("variable", Variables.ElementAtOrDefault(index), index);

    public string Row(int index) => Describe("row", Rows.ElementAtOrDefault(index), index);
}
