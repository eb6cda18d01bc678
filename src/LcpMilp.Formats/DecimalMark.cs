namespace LcpMilp.Formats;

/// <summary>What separates the whole part of a number from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Whichever the file shows. A file that could mean either is refused.</summary>
    Detect,

    /// <summary>1.5 is one and a half, and 1,500 is fifteen hundred.</summary>
    Point,

    /// <summary>1,5 is one and a half, and 1.500 is fifteen hundred.</summary>
    Comma,
}
