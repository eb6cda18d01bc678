using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace LcpMilp;

/// <summary>What a member of a conflict is.</summary>
public enum ConflictKind
{
    /// <summary>A row with its bounds. Of a complementarity condition, it is the sign of the function alone.</summary>
    Row,

    /// <summary>The lower bound of a variable.</summary>
    Lower,

    /// <summary>The upper bound of a variable.</summary>
    Upper,

    /// <summary>A pair, a complementarity condition or an SOS1 set, with the signs that it asks of its members.</summary>
    Pair,

    /// <summary>That a variable is a whole number.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the word of the field, and of the JSON.")]
    Integer,
}

/// <summary>One requirement of a problem that takes part in a conflict.</summary>
public sealed class ConflictMember
{
    private readonly string statement;

    internal ConflictMember(ConflictKind kind, int index, string? name, string statement) =>
        (Kind, Index, Name, this.statement) = (kind, index, name, statement);

    /// <summary>What it is.</summary>
    public ConflictKind Kind { get; }

    /// <summary>
    /// That of the row, the variable or the pair, from 0. A condition of a model file has its row's, and sets follow the rows.
    /// </summary>
    public int Index { get; }

    /// <summary>The name that a model file gives the row or the variable, or null.</summary>
    public string? Name { get; }

    internal string KindName => Kind.ToString().ToLowerInvariant();

    /// <summary>Its kind and name, and what it requires. The wording may change.</summary>
    public override string ToString() => $"{KindName} {Name ?? Index.ToString(CultureInfo.InvariantCulture)}: {statement}";
}
