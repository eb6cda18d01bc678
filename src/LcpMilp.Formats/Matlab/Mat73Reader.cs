using System.Numerics;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;
using PureHDF;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads dense and sparse real arrays from a MAT-file of version 7.3, which is HDF5 with the dimensions reversed.</summary>
internal sealed class Mat73Reader(byte[] bytes)
{
    private const string SparseRows = "MATLAB_sparse";

    private static readonly string[] NumericClasses = ["double", "single", "logical", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"];

    public ProblemParts Read(Request request)
    {
        using var file = H5File.Open(new MemoryStream(bytes));
        var variables = file.Children().Where(child => !child.Name.StartsWith('#')).ToDictionary(child => child.Name);
        return new Variables([.. variables.Keys], (name, _) => ReadArray(variables[name])).Select(request);
    }

    private static double[] Read<T>(IH5Dataset dataset)
        where T : unmanaged, INumber<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateTruncating);

    private NumberArray ReadArray(IH5Object variable)
    {
        bool isNumeric = variable.AttributeExists("MATLAB_class") && NumericClasses.Contains(variable.Attribute("MATLAB_class").Read<string>());
        if (isNumeric && variable is IH5Group group && group.AttributeExists(SparseRows))
        {
            return ReadSparse(group);
        }

        var dataset = variable as IH5Dataset;
        if (isNumeric && variable.AttributeExists("MATLAB_empty"))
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

        int rows = ReadLimits.RequireOrder(long.CreateSaturating(group.Attribute(SparseRows).Read<ulong>()), group.Name);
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
