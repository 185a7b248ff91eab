using Parquet;
using Parquet.Schema;

namespace Labeling.Results;

/// <summary>A table as Parquet, written in row groups so that memory does not grow with it.</summary>
internal sealed class ParquetSink : TableSink
{
    private const int FewestRowsInGroup = 100;
    private readonly Cells[] cells;
    private readonly ParquetWriter writer;
    private readonly int rowsInGroup;
    private readonly int[] timeColumns;
    private readonly List<(int Group, int Column)> misordered = [];
    private int column, rows, groups;

    public ParquetSink(Stream stream, IReadOnlyList<Column> columns, int cellsInGroup = 2_000_000)
    {
        rowsInGroup = Math.Max(FewestRowsInGroup, cellsInGroup / columns.Count);
        cells = [.. columns.Select(Cells (one) => one.Type switch
        {
            ColumnType.Text => new TextCells(new DataField<string>(one.Name, nullable: true)),
            ColumnType.Number => new ValueCells<double>(new DataField<double?>(one.Name)),
            ColumnType.Flag => new ValueCells<bool>(new DataField<bool?>(one.Name)),
            _ => new ValueCells<long>(new DataField<long?>(one.Name)),
        })];
        timeColumns = [.. Enumerable.Range(0, columns.Count).Where(place => columns[place].Type == ColumnType.Time)];
        var options = new ParquetOptions();
        foreach (var text in cells.OfType<TextCells>())
        {
            options.ColumnEncodingHints[text.Field.Path.ToString()] = EncodingHint.Dictionary;
        }

        Task<ParquetWriter> created = null!;
        Await(() => created = ParquetWriter.CreateAsync(new ParquetSchema(cells.Select(one => one.Field)), stream, options));
        writer = created.Result;
    }

    public override TableSink Text(string? value)
    {
        ((TextCells)cells[column++]).Values.Add(value);
        return this;
    }

    public override TableSink Integer(long? value) => Add(value);

    public override TableSink Number(double? value) => Add(value);

    public override TableSink Flag(bool? value) => Add(value);

    public override TableSink Time(DateTime? value) => Add(value?.Ticks / TimeSpan.TicksPerMicrosecond - DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMicrosecond);

    public override void EndRow()
    {
        column = 0;
        if (++rows == rowsInGroup)
        {
            Await(WriteGroup);
        }
    }

    public override void Complete() => Await(async () =>
    {
        if (rows > 0)
        {
            await WriteGroup();
        }

        ParquetFooter.Mend(writer, timeColumns, misordered);
        await writer.DisposeAsync();
    });

    /// <summary>Parquet.Net is asynchronous only. On a pool thread it cannot deadlock a caller that has a synchronisation context.</summary>
    private static void Await(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    private ParquetSink Add<T>(T? value)
        where T : struct
    {
        ((ValueCells<T>)cells[column++]).Add(value);
        return this;
    }

    private async Task WriteGroup()
    {
        using var group = writer.CreateRowGroup();
        foreach (var (place, one) in cells.Index())
        {
            if (one is TextCells text && text.Values.Exists(value => value.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')))
            {
                misordered.Add((groups, place));
            }

            await one.MoveTo(group);
        }

        (rows, groups) = (0, groups + 1);
    }

    private abstract class Cells(DataField dataField)
    {
        public DataField Field => dataField;

        public abstract Task MoveTo(ParquetRowGroupWriter group);
    }

    private sealed class TextCells(DataField dataField) : Cells(dataField)
    {
        public List<string?> Values { get; } = [];

        public override async Task MoveTo(ParquetRowGroupWriter group)
        {
            await group.WriteAsync(Field, Values);
            Values.Clear();
        }
    }

    private sealed class ValueCells<T>(DataField dataField) : Cells(dataField)
        where T : struct
    {
        private readonly System.Buffers.ArrayBufferWriter<T?> values = new();

        public void Add(T? value)
        {
            values.GetSpan(1)[0] = value;
            values.Advance(1);
        }

        public override async Task MoveTo(ParquetRowGroupWriter group)
        {
            await group.WriteAsync(Field, values.WrittenMemory);
            values.ResetWrittenCount();
        }
    }
}
