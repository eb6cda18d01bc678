using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Lp;
using LcpMilp.Formats.Mps;
using LcpMilp.Formats.Nl;

namespace LcpMilp.Formats.Import;

/// <summary>Hands a model file to its reader. The extension counts only for a file whose opening is damaged.</summary>
internal static class ModelFormats
{
    /// <summary>Null unless this is the binary form of .nl, which must not be decoded as text.</summary>
    public static ProblemParts? TryReadBinary(byte[] bytes, Request request) =>
        NlReader.Recognises(bytes, 'b') ? PartsOf(ReadNl(bytes, request), request) : null;

    /// <summary>Null if the text is no model.</summary>
    public static ProblemParts? TryReadText(ReadOnlyMemory<byte> utf8, string opening, string name, Request request)
    {
        var model = (ExtensionByContent(utf8.Span, opening) ?? Path.GetExtension(name).ToLowerInvariant()) switch
        {
            ".nl" => ReadNl(utf8, request),
            ".lp" => LpReader.Read(utf8.Span),
            ".mps" or ".qps" => MpsReader.Read(utf8.Span),
            _ => null,
        };
        return model is null ? null : PartsOf(model, request);
    }

    private static AlgebraicModel ReadNl(ReadOnlyMemory<byte> content, Request request) =>
        NlReader.Read(content, request.Path, request.Options.ObjectiveNumber);

    private static ProblemParts PartsOf(AlgebraicModel model, Request request)
    {
        if (request.Role != Role.Problem)
        {
            throw new InvalidProblemException("this is a whole model, which goes with no second file and is no vector");
        }

        var parts = new ProblemParts { Model = new ImportedModel(model) };
        parts.Warnings.AddRange(model.Warnings);
        return parts;
    }

    private static string? ExtensionByContent(ReadOnlySpan<byte> utf8, string opening)
    {
        if (NlReader.Recognises(utf8, 'g'))
        {
            return ".nl";
        }

        if (MpsReader.Recognises(utf8))
        {
            return ".mps";
        }

        return LpReader.Recognises(opening, utf8) ? ".lp" : null;
    }
}
