namespace LcpMilp.Formats.Arrays;

/// <summary>A file of named arrays: a MAT-file, an .npz file or a workbook.</summary>
internal interface IVariableSource
{
    /// <summary>What the format calls one of them.</summary>
    string Noun { get; }

    /// <summary>Whether a name with a dot is STRUCT.FIELD.</summary>
    bool HasStructs => false;

    IReadOnlyList<string> Names { get; }

    NumberArray Read(string name, Role role);

    /// <summary>Null for what is no matrix of numbers. It never fails, as it is also asked about variables that nobody needs.</summary>
    (long Rows, long Columns)? ShapeOf(string name);
}
