using System.Globalization;

namespace LcpMilp.Formats.Tests;

public class NumberTests
{
    private const int Order = 120;

    [Fact]
    public void EveryNumberIsRoundedAsTheRuntimeRoundsIt()
    {
        var random = new Random(3);
        string Digits(int count) => new(random.GetItems<char>(random.Next(4) == 0 ? "09" : "0123456789", count));
        string Next() => $"{(random.Next(2) == 0 ? "-" : "")}{random.Next(1000)}.{Digits(random.Next(1, 30))}e{random.Next(-345, 305)}";
        string[] edges = ["9007199254740993", "9007199254740993.000000000000000000001", "2.2250738585072011e-308", "2.4703282292062328e-324", "1.7976931348623158e308", "1.0e-9999999999999"];
        string[][] rows = [.. Enumerable.Range(0, Order).Select(i => Enumerable.Range(0, Order).Select(_ => Next()).Append(edges[i % edges.Length]).ToArray())];
        double[][] values = [.. rows.Select(row => row.Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray())];
        var expected = Lcp.FromRows([.. values.Select(row => row[..^1])], values.Select(row => row[^1]));

        string table = string.Join('\n', rows.Select(row => string.Join(' ', row)));
        Sample.AssertSame(expected, Sample.Read(table));
        Sample.AssertSame(expected, Sample.Read(table.Replace(' ', ';').Replace('.', ',')));
        Sample.AssertSame(expected, Sample.Read($"[[{table.Replace(' ', ',').Replace("\n", "],[", StringComparison.Ordinal)}]]"));
    }

    [Theory]
    [InlineData("1.2345678.9")]
    [InlineData("12345678x9")]
    [InlineData("1.234567e+")]
    [InlineData("1.23456e5e5")]
    [InlineData("1.23456e+-5")]
    [InlineData("--1234567")]
    [InlineData("12345678-9")]
    [InlineData("1234567\u01318")]
    [InlineData("0.1234\u01315678912")]
    [InlineData("infinity1")]
    [InlineData("1.0000e999")]
    public void TheStartOfANumberIsNoNumber(string text) => Sample.AssertRefused(() => Sample.Read($"1,2,3\n4,{text},6"), "line 2, column 2");
}
