namespace Labeling.Results;

/// <summary>The columns that open every table with a row for each particle: id, time and size, then cluster, type and attributes where the run has them.</summary>
internal sealed class ParticleColumns
{
    private readonly IReadOnlyList<string> attributes;
    private readonly HashSet<string> taken = [];
    private readonly List<Column> columns = [];
    private readonly bool typed, withReason;

    public ParticleColumns(StoredRun run, bool withReason = false)
    {
        (attributes, typed, this.withReason) = (run.AttributeNames(), run.Types.Exist, withReason && run.Types.Exist);
        Column[] own = [new("particle", ColumnType.Integer), new("id", ColumnType.Text), new("time", ColumnType.Time), new("diameter_um", ColumnType.Number), new("cluster", ColumnType.Integer), new("type", ColumnType.Text), new("reason", ColumnType.Text)];
        Array.ForEach(own[..(this.withReason ? 7 : typed ? 6 : 4)], column => Add(column, ""));
        foreach (string name in attributes)
        {
            Add(new Column(columns.Exists(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ? $"{name} (input)" : name, ColumnType.Text), "input");
        }
    }

    public IReadOnlyList<Column> All => columns;

    /// <summary>Appends a column. If its name is taken, <paramref name="kind"/> follows it in brackets.</summary>
    public void Add(Column column, string kind)
    {
        string name = column.Name;
        while (!taken.Add(name))
        {
            name = $"{name} ({kind})";
        }

        columns.Add(column with { Name = name });
    }

    public TableSink Write(TableSink sink, LabeledParticle particle)
    {
        sink.Integer(particle.Number).Text(particle.Id).Time(particle.Time).Number(particle.DiameterMicrometres);
        _ = typed ? sink.Integer(particle.Cluster).Text(particle.Type) : sink;
        _ = withReason ? sink.Text(particle.Typing?.Reason) : sink;
        return attributes.Aggregate(sink, (cells, name) => cells.Text(particle.Attribute(name)));
    }
}
