using System.Numerics;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;
using PureHDF;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads dense and sparse real arrays from a MAT-file of version 7.3, which is HDF5 with the dimensions reversed.</summary>
internal sealed class Mat73Reader(byte[] bytes) : IVariableSource
{
    private const string SparseRows = "MATLAB_sparse";
    private const string EmptyMark = "MATLAB_empty";
    private const int MostStructLevels = 4;
    private const int MostNames = 10_000;

    private static readonly string[] NumericClasses = ["double", "single", "logical", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"];

    private readonly Dictionary<string, IH5Object> variables = [];

    public string Noun => "variable";

    public bool HasStructs => true;

    public IReadOnlyList<string> Names { get; private set; } = [];

    public ProblemParts Read(Request request)
    {
        using var file = H5File.Open(new MemoryStream(bytes));
        List(file, "", depth: 0);
        Names = [.. variables.Keys];
        return new Variables(this, request).Select();
    }

    public NumberArray Read(string name, Role role) => ReadArray(variables[name]);

    public (long Rows, long Columns)? ShapeOf(string name) => variables[name] switch
    {
        var variable when !NumericClasses.Contains(ClassOf(variable)) => null,
        var variable when variable.AttributeExists(EmptyMark) => (0, 0),
        IH5Dataset { Space.Dimensions: [var columns, var rows] } => (long.CreateSaturating(rows), long.CreateSaturating(columns)),
        IH5Group group when group.AttributeExists(SparseRows) && group.LinkExists("jc") =>
            (RowsOfSparse(group), long.CreateSaturating(group.Dataset("jc").Space.Dimensions.DefaultIfEmpty().Max()) - 1),
        _ => null,
    };

    private static string? ClassOf(IH5Object variable) =>
        variable.AttributeExists("MATLAB_class") ? variable.Attribute("MATLAB_class").Read<string>() : null;

    private static long RowsOfSparse(IH5Group group) => long.CreateSaturating(group.Attribute(SparseRows).Read<ulong>());

    private static double[] Read<T>(IH5Dataset dataset)
        where T : unmanaged, INumber<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateTruncating);

    /// <summary>Notes the variables of a group, and the fields of its structs.</summary>
    private void List(IH5Group group, string prefix, int depth)
    {
        foreach (var child in group.Children().Where(child => !child.Name.StartsWith('#')))
        {
            // Groups can link to each other, so both the depth and the count are limited.
            if (child is IH5Group fields && depth < MostStructLevels && variables.Count < MostNames && ClassOf(child) == "struct")
            {
                List(fields, $"{prefix}{child.Name}.", depth + 1);
            }
            else
            {
                variables[prefix + child.Name] = child;
            }
        }
    }

    private NumberArray ReadArray(IH5Object variable)
    {
        bool isNumeric = NumericClasses.Contains(ClassOf(variable));
        if (isNumeric && variable is IH5Group group && group.AttributeExists(SparseRows))
        {
            return ReadSparse(group);
        }

        var dataset = variable as IH5Dataset;
        if (isNumeric && variable.AttributeExists(EmptyMark))
        {
            return NumberArray.FromRowMajor(0, 0, ArraySegment<double>.Empty);
        }

        ulong[] shape = dataset?.Space.Dimensions ?? [];
        MatlabArray.RequireRealMatrix(variable.Name, isNumeric && dataset is not null, isComplex: false, shape.Length);
        ReadLimits.RequireShape(long.CreateSaturating(shape[1]), long.CreateSaturating(shape[0]), variable.Name);
        return NumberArray.FromColumnMajor((int)shape[1], (int)shape[0], Numbers(dataset, variable.Name));
    }

    private NumberArray ReadSparse(IH5Group group)
    {
        // A matrix of zeros has its column starts and nothing else.
        double[] Part(string name) => Numbers(group.LinkExists(name) ? group.Dataset(name) : null, group.Name);

        int rows = ReadLimits.RequireOrder(RowsOfSparse(group), group.Name);
        double[] starts = Part("jc");
        return NumberArray.FromCompressed(rows, ReadLimits.RequireOrder(starts.Length - 1, group.Name), byRow: false, starts, Part("ir"), Part("data"));
    }

    private double[] Numbers(IH5Dataset? dataset, string name)
    {
        if (dataset is null)
        {
            return [];
        }

        var type = dataset.Type;
        MatlabArray.RequireRealMatrix(name, isNumeric: true, isComplex: type.Class == H5DataTypeClass.Compound, dimensions: 2);
        int count = ReadLimits.RequireEntries((long)dataset.Space.Dimensions.Aggregate(1.0, (product, size) => product * size), name);
        Compression.RequireSize((long)count * type.Size, bytes.Length, name);
        return (type.Class, type.Size, type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned) switch
        {
            (H5DataTypeClass.FloatingPoint, 8, _) => dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4, _) => Read<float>(dataset),
            (H5DataTypeClass.FixedPoint, 1, var signed) => signed ? Read<sbyte>(dataset) : Read<byte>(dataset),
            (H5DataTypeClass.FixedPoint, 2, var signed) => signed ? Read<short>(dataset) : Read<ushort>(dataset),
            (H5DataTypeClass.FixedPoint, 4, var signed) => signed ? Read<int>(dataset) : Read<uint>(dataset),
            (H5DataTypeClass.FixedPoint, 8, var signed) => signed ? Read<long>(dataset) : Read<ulong>(dataset),
            _ => throw new InvalidProblemException($"{name} does not hold numbers"),
        };
    }
}
