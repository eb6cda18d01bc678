using System.CommandLine;
using System.Text.Json;
using LcpMilp.Backends;
using LcpMilp.Modelling;

namespace LcpMilp.Cli;

internal sealed class BackendsCommand : LcpCommand
{
    private const int ColumnWidth = 12;

    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");

    public BackendsCommand()
        : base("backends", "List the external solvers, and the formulations that each takes.", "lcp backends") => Add(json);

    public override ExitCode Run(Invocation call)
    {
        IBackend[] backends = [.. BackendCatalog.Names.Select(name => BackendCatalog.Create(name))];
        if (call.Has(json))
        {
            JsonOutput.WriteObject(call.Output, writer => WriteJson(writer, backends));
        }
        else
        {
            WriteTables(call.Output, backends);
        }

        return ExitCode.Success;
    }

    private static (string? Version, string? Fault) Load(IBackend backend)
    {
        try
        {
            return (backend.Version, null);
        }
        catch (UnsupportedSolveException error)
        {
            return (null, error.Message);
        }
    }

    private static void WriteTables(TextWriter output, IBackend[] backends)
    {
        void WriteRow(params IEnumerable<string> cells) => output.WriteLine(string.Concat(cells.Select(cell => cell.PadRight(ColumnWidth))).TrimEnd());
        WriteRow("back end", "version");
        foreach (var backend in backends)
        {
            var (version, fault) = Load(backend);
            output.WriteWrapped(version ?? $"not available: {fault}", backend.Name.PadRight(ColumnWidth));
        }

        backends = Array.FindAll(backends, backend => Load(backend).Version is not null);
        output.WriteLine();
        WriteRow(backends.Select(backend => backend.Name).Prepend("").Append("default"));
        foreach (var formulation in Formulation.All)
        {
            var cells = backends.Select(backend => !formulation.RunsOn(backend) ? "-" : formulation.BridgesTo(backend).IsEmpty ? "yes" : "bridged");
            WriteRow(cells.Prepend(formulation.Name).Append(BackendCatalog.For(formulation).Name));
        }

        output.WriteLine();
        output.WriteWrapped("big-m and the bridges need bounds on z and w. "
            + "Without proven ones they may find a solution, but never show that there is none.");
        output.WriteWrapped("cp-sat takes only problems in which every variable is fixed, or forced to one of two values.");
    }

    private static void WriteJson(Utf8JsonWriter writer, IBackend[] backends)
    {
        writer.WriteStartArray("backends");
        foreach (var backend in backends)
        {
            var (version, fault) = Load(backend);
            writer.WriteStartObject();
            writer.WriteString("name", backend.Name);
            writer.WriteString("version", version);
            writer.WriteString("error", fault);
            writer.WriteStartObject("formulations");
            foreach (var formulation in Formulation.All.Where(formulation => formulation.RunsOn(backend)))
            {
                writer.WriteStartArray(formulation.Name);
                foreach (string bridge in formulation.BridgesTo(backend))
                {
                    writer.WriteStringValue(bridge);
                }

                writer.WriteEndArray();
            }

            writer.WriteEndObject();
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
