namespace LcpMilp.Numerics;

/// <summary>Where every entry of a triangular factor is stored, and which panels update which. Both factors of an LU share it.</summary>
internal sealed class PanelLayout
{
    public PanelLayout(Graph graph, Supernodes blocks)
    {
        Vertices = blocks.Vertices;
        ColumnOf = new int[Vertices.Length];
        for (int column = 0; column < Vertices.Length; column++)
        {
            ColumnOf[Vertices[column]] = column;
        }

        int[] rowsAt = new int[blocks.Count + 1];
        int panels = 0;
        for (int b = 0; b < blocks.Count; b++)
        {
            int width = blocks.First[b + 1] - blocks.First[b];
            rowsAt[b + 1] = checked(rowsAt[b] + width + blocks.RowsBelow[b]);
            panels += (width + Panel.MostWidth - 1) / Panel.MostWidth;
        }

        Rows = ListRows(graph, blocks, rowsAt);
        (Panels, PanelOf) = (new Panel[panels], new int[Vertices.Length]);
        for (int b = 0, p = 0; b < blocks.Count; b++)
        {
            // The panels of a wide block share the ends of its list of rows.
            for (int first = blocks.First[b], at = rowsAt[b]; first < blocks.First[b + 1]; first += Panel.MostWidth, at += Panel.MostWidth)
            {
                var panel = new Panel(first, Math.Min(Panel.MostWidth, blocks.First[b + 1] - first), rowsAt[b + 1] - at, at, Size);
                PanelOf.AsSpan(first, panel.Width).Fill(p);
                Panels[p++] = panel;
                Size += panel.Size;
            }
        }

        (UpdatesAt, Work) = (new int[panels + 1], new float[panels]);
        Updates = ListUpdates();
    }

    /// <summary>The matrix's row for each column of the factor.</summary>
    public int[] Vertices { get; }

    public int[] ColumnOf { get; }

    public Panel[] Panels { get; }

    public int[] PanelOf { get; }

    /// <summary>Each panel's rows, ascending.</summary>
    public int[] Rows { get; }

    /// <summary>The values of one factor, with padding.</summary>
    public long Size { get; }

    /// <summary>Where the updates of each panel start.</summary>
    public int[] UpdatesAt { get; }

    public Update[] Updates { get; }

    /// <summary>About the multiply-adds that go into each panel.</summary>
    public float[] Work { get; }

    /// <summary>The first panel that this one updates, or −1.</summary>
    public int ParentOf(int p) => Panels[p].Height == Panels[p].Width ? -1 : PanelOf[Rows[Panels[p].RowsAt + Panels[p].Width]];

    /// <summary>A row lies in every block on the paths from its own entries up to its diagonal.</summary>
    private int[] ListRows(Graph graph, Supernodes blocks, int[] rowsAt)
    {
        int[] rows = GC.AllocateUninitializedArray<int>(rowsAt[^1]), next = rowsAt[..^1];
        int[] blockOf = new int[Vertices.Length], lastRow = new int[blocks.Count], parent = blocks.Parent;
        for (int b = 0; b < blocks.Count; b++)
        {
            for (int row = blocks.First[b]; row < blocks.First[b + 1]; row++)
            {
                (blockOf[row], lastRow[b], rows[next[b]++]) = (b, row, row);
                foreach (int neighbour in graph.Around(Vertices[row]))
                {
                    int column = ColumnOf[neighbour];
                    for (int below = column < row ? blockOf[column] : b; lastRow[below] != row; below = parent[below])
                    {
                        rows[next[below]++] = lastRow[below] = row;
                    }
                }
            }
        }

        return rows;
    }

    private Update[] ListUpdates()
    {
        foreach (var panel in Panels)
        {
            for (int from = panel.Width; from < panel.Height;)
            {
                from += CountRowsInOnePanel(panel, from, out int target);
                UpdatesAt[target + 1]++;
            }
        }

        Triplets.CountsToStarts(UpdatesAt);
        var updates = GC.AllocateUninitializedArray<Update>(UpdatesAt[^1]);
        int[] next = UpdatesAt[..^1];
        for (int p = 0; p < Panels.Length; p++)
        {
            var panel = Panels[p];
            Work[p] += panel.Size * (1 + (0.5f * panel.Width));
            for (int from = panel.Width; from < panel.Height;)
            {
                int count = CountRowsInOnePanel(panel, from, out int target);
                updates[next[target]++] = new Update(p, from, count);
                Work[target] += (float)(panel.Height - from) * count * panel.Width;
                from += count;
            }
        }

        return updates;
    }

    private int CountRowsInOnePanel(in Panel source, int from, out int target)
    {
        var rows = Rows.AsSpan(source.RowsAt + from, source.Height - from);
        target = PanelOf[rows[0]];
        int end = Panels[target].First + Panels[target].Width, count = 1;
        while (count < rows.Length && rows[count] < end)
        {
            count++;
        }

        return count;
    }

    /// <summary>An earlier panel, and the range of its rows that are columns of the panel that it updates.</summary>
    public readonly record struct Update(int Source, int From, int Count);
}
