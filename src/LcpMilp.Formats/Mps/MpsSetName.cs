using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>
/// A section may hold alternative sets of values. Some readers take the first and some merge them, so a second is refused.
/// </summary>
internal sealed class MpsSetName(MpsLines lines, string section)
{
    private string? first;

    public void Require(ReadOnlySpan<char> name)
    {
        if (!name.IsEmpty && !name.SequenceEqual(first ??= name.ToString()))
        {
            throw lines.Error($"{section} has a second set, {TextError.Quote(name)}, after {TextError.Quote(first)}; keep only one");
        }
    }
}
