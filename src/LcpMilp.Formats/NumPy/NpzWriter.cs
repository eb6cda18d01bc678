using System.IO.Compression;
using System.Text;
using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.NumPy;

/// <summary>Writes each part of a problem as a dense array under its key, as numpy.savez_compressed would.</summary>
internal static class NpzWriter
{
    /// <summary>NumPy pads the header so that the data start at a multiple of 64 bytes.</summary>
    private const ushort HeaderLength = 128 - 10;

    public static void Write(Problem problem, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var part in ProblemPart.Of(problem))
        {
            using var writer = new BinaryWriter(new BufferedStream(archive.CreateEntry($"{part.Key}.npy").Open()));
            if (part.Matrix is { } matrix)
            {
                ProblemPart.RequireDenseSize(matrix);
                WriteArray(writer, $"{matrix.RowCount}, {matrix.ColumnCount}", ProblemPart.DenseRows(matrix).SelectMany(row => row), asIndices: part.Key == Keys.Pairs);
            }
            else
            {
                WriteArray(writer, $"{part.Vector.Length},", part.Vector, asIndices: false);
            }
        }
    }

    private static void WriteArray(BinaryWriter writer, string shape, IEnumerable<double> values, bool asIndices)
    {
        writer.Write([.. NpyReader.Magic, 1, 0]);
        writer.Write(HeaderLength);
        string header = $"{{'descr': '<{(asIndices ? 'i' : 'f')}8', 'fortran_order': False, 'shape': ({shape}), }}";
        writer.Write(Encoding.ASCII.GetBytes(header.PadRight(HeaderLength - 1) + '\n'));
        foreach (double value in values)
        {
            writer.Write(asIndices ? (long)value : BitConverter.DoubleToInt64Bits(value));
        }
    }
}
