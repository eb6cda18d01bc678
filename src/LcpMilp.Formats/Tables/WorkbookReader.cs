using System.Globalization;
using System.Text;
using ExcelDataReader;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Reads an Excel workbook: one sheet that holds a table, or a sheet each for M, q and any bounds.</summary>
internal sealed class WorkbookReader : IVariableSource
{
    private const string LineNoun = "row";

    private readonly Dictionary<string, (Table Table, CellNumbers Numbers)> sheets;
    private readonly ReadOptions options;
    private readonly TableReader tables = new();

    // ExcelDataReader looks up a Windows code page whatever it reads.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private WorkbookReader(byte[] bytes, ReadOptions options)
    {
        this.options = options;
        sheets = ReadSheets(bytes, options.DecimalMark);
        bool IsReadAsBounds(string name) => sheets.Count > 1 && !HoldsBounds(name)
            && InSheet(name, place => tables.TryReadBounds(sheets[name].Table, place));
        Names = [.. sheets.Keys.Where(name => !IsReadAsBounds(name))];
    }

    public string Noun => "sheet";

    public IReadOnlyList<string> Names { get; }

    public static ProblemParts Read(byte[] bytes, Request request)
    {
        var workbook = new WorkbookReader(bytes, request.Options);
        return workbook.tables.AddFindingsTo(workbook.Select(request));
    }

    public NumberArray Read(string name, Role role) => Read(name, role, tables);

    public (long Rows, long Columns)? ShapeOf(string name)
    {
        foreach (var role in Enum.GetValues<Role>())
        {
            try
            {
                var array = Read(name, role, new TableReader());
                return (array.Rows, array.Columns);
            }
            catch (InvalidProblemException)
            {
                // It may have the shape of another role.
            }
        }

        var rows = sheets[name].Table.Rows;
        return HoldsBounds(name) ? null : (rows.Count(row => row.Numbers > 0), rows.Max(row => row.Numbers));
    }

    private static bool HoldsBounds(string name) => PartNames.BoundOf(name) is not null;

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

            table = HoldsBounds(reader.Name) ? table.Copy((_, _) => true, table.Bound) : table;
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

    private ProblemParts Select(Request request)
    {
        var variables = new Variables(this, request);
        List<string> others = [.. Names.Where(name => !HoldsBounds(name))];
        if (others is [var only] && (options.MatrixName ?? options.VectorName) is null)
        {
            return variables.SelectArray(only);
        }

        if (request.Role != Role.Problem || Names.Count <= 1 || options.VectorName is not null || variables.Find(Keys.Q) is not null)
        {
            return variables.Select();
        }

        // Without a sheet for q, one sheet holds the whole problem.
        return variables.SelectArray(variables.Find(options.MatrixName ?? Keys.M) ?? throw new InvalidProblemException(
            $"the sheets {string.Join(", ", Names.Select(each => TextError.Quote(each)))} all hold numbers; "
            + "choose with --m-name, and with --q-name if q has its own"));
    }

    private NumberArray Read(string name, Role role, TableReader reader) => InSheet(name, place =>
    {
        var (table, numbers) = sheets[name];
        numbers.RequireUnambiguous(DecimalMark.Point);
        var request = new Request(role, options);
        return HoldsBounds(name) ? TableLayout.ToArray(table, request, _ => { }) : reader.ReadArray(table, request, place);
    });

    /// <summary>Gives a reader the words for its sheet, and puts them before its complaints.</summary>
    private static T InSheet<T>(string name, Func<string, T> read)
    {
        string place = $"sheet {TextError.Quote(name)}, ";
        try
        {
            return read(place);
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException(place + error.Message);
        }
    }
}
