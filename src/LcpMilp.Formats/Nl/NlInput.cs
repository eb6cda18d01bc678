namespace LcpMilp.Formats.Nl;

/// <summary>The items of an .nl file, which are the same in its text and binary forms.</summary>
internal abstract class NlInput
{
    /// <summary>The bytes that are still unread. Every item takes at least one, which bounds any declared count.</summary>
    public abstract int Remaining { get; }

    /// <summary>The letter or digit that opens a record, or null at the end of the file.</summary>
    public abstract char? TryKey();

    public abstract int Integer(string what);

    /// <summary>A number that may be infinite, but not NaN.</summary>
    public abstract double Real(string what);

    /// <summary>The constant of an s item, which the binary form holds in two bytes.</summary>
    public abstract int Short(string what);

    public abstract string Name(string what);

    /// <summary>Passes over the string argument of a function.</summary>
    public abstract void SkipString();

    /// <summary>Ends a record. In the text form only a comment may follow on its line.</summary>
    public abstract void EndRecord();

    public abstract InvalidProblemException Error(string cause);

    public InvalidProblemException EndsEarly(string what) => Error($"the file ends early, at {what}");

    public char Key(string what) => TryKey() ?? throw EndsEarly(what);

    /// <summary>A whole number from 0 to below a count.</summary>
    public int Index(string what, int count)
    {
        int index = Integer(what);
        return (uint)index < (uint)count ? index : throw Error($"{what} is {index}, but there are {count} (indices start at 0)");
    }

    /// <summary>The number of items that follow.</summary>
    public int Count(string what)
    {
        int count = Integer(what);
        return count >= 0 && count <= Remaining ? count : throw Error($"{what} is {count}, which the rest of the file cannot hold");
    }

    public double Finite(string what) => Real(what) is var value && double.IsFinite(value) ? value : throw Error($"{what} is infinite");
}
