namespace LcpMilp.Formats.Binary;

/// <summary>The checksum that ends a zlib stream (RFC 1950).</summary>
internal sealed class Adler32
{
    private const uint Modulus = 65521;

    /// <summary>The most bytes whose sums cannot overflow.</summary>
    private const int LongestRun = 5552;

    private uint low = 1;
    private uint high;

    public uint Value => (high << 16) | low;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        for (int start = 0; start < bytes.Length; start += LongestRun)
        {
            uint a = low, b = high;
            foreach (byte value in bytes.Slice(start, Math.Min(LongestRun, bytes.Length - start)))
            {
                a += value;
                b += a;
            }

            (low, high) = (a % Modulus, b % Modulus);
        }
    }
}
