using System.Globalization;
using System.Text;
using ExcelDataReader;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Reads an Excel workbook: one sheet that holds a table, or a sheet each for M, q and any bounds.</summary>
internal static class WorkbookReader
{
    private const string LineNoun = "row";

    // ExcelDataReader looks up a Windows code page whatever it reads.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static ProblemParts Read(byte[] bytes, Request request)
    {
        var sheets = ReadSheets(bytes, request.Options.DecimalMark);
        NumberArray ReadSheet(string name, Role role)
        {
            try
            {
                sheets[name].Numbers.RequireUnambiguous(DecimalMark.Point);
                return TableLayout.ToArray(sheets[name].Table, new Request(role, request.Options));
            }
            catch (InvalidProblemException error)
            {
                throw new InvalidProblemException($"sheet {TextError.Quote(name)}, {error.Message}");
            }
        }

        var variables = new Variables([.. sheets.Keys], ReadSheet, "sheet of numbers");
        var options = request.Options;
        if (request.Role == Role.Problem && sheets.Count > 1 && options.VectorName is null && variables.Find(Keys.Q) is null)
        {
            // Without a sheet for q, one sheet holds the whole problem.
            string name = variables.Find(options.MatrixName ?? Keys.M) ?? throw new InvalidProblemException(
                $"the sheets {string.Join(", ", sheets.Keys.Select(each => TextError.Quote(each)))} all hold numbers; choose with --m-name, and with --q-name if q has its own");
            return request.PartsOf(ReadSheet(name, Role.Problem));
        }

        return variables.Select(request);
    }

    private static Dictionary<string, (Table Table, CellNumbers Numbers)> ReadSheets(byte[] bytes, DecimalMark mark)
    {
        Dictionary<string, (Table, CellNumbers)> sheets = [];
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        do
        {
            ReadLimits.RequireShape(reader.RowCount, reader.FieldCount, $"the sheet {TextError.Quote(reader.Name)}");
            var table = new Table(LineNoun, "the cell is empty, or its formula has no value");
            var numbers = new CellNumbers(mark, LineNoun);
            for (int line = 1; reader.Read(); line++)
            {
                for (int column = 0; column < reader.FieldCount; column++)
                {
                    AddCell(table, reader.GetValue(column), numbers, line);
                }

                table.EndRow(line);
            }

            if (table.Rows.Any(row => row.Numbers > 0))
            {
                sheets[reader.Name] = (table, numbers);
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    private static void AddCell(Table table, object? cell, CellNumbers numbers, int line)
    {
        switch (cell)
        {
            case double value when double.IsFinite(value):
                table.AddNumber(value);
                break;
            case DateTime date:
                table.AddText(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
                break;
            default:
                table.Add(Convert.ToString(cell, CultureInfo.InvariantCulture), numbers, line);
                break;
        }
    }
}
