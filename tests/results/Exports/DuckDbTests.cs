using System.Globalization;
using DuckDB.NET.Data;

namespace Labeling.Results.Tests;

/// <summary>Parquet as another program reads it. DuckDB skips row groups by their statistics, so wrong ones lose rows.</summary>
public sealed class DuckDbTests : IDisposable
{
    private readonly Campaign campaign = new();
    private readonly DuckDBConnection duck = new("Data Source=:memory:;threads=1;autoinstall_known_extensions=false");

    public DuckDbTests() => duck.Open();

    public static TheoryData<ExportTable> Tables => [.. Enum.GetValues<ExportTable>()];

    public void Dispose()
    {
        duck.Dispose();
        campaign.Dispose();
    }

    [Fact]
    public void ATimeFilterFindsItsRows()
    {
        using var run = campaign.OpenKnown();
        string path = campaign.Folder.PathOf("results.parquet");
        RunExport.Write(run, path);

        Assert.Equal(["=1+1", "smoke"], Rows($"SELECT DISTINCT id FROM '{path}' WHERE time >= '2024-03-01 13:00' ORDER BY id"));
        Assert.Equal(["salt"], Rows($"SELECT DISTINCT id FROM '{path}' WHERE time < '2024-03-01 12:30'"));
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void EveryTableEqualsItsCsvAndEveryFilterHolds(ExportTable table)
    {
        using var run = TypedCampaign.Run(campaign.Analyze(new AnalysisOptions { Grid = TypedCampaign.Counter(), Sized = [new(Campaign.Noon, 2, true), new(Campaign.Noon, 1, false)] }, Campaign.Random(90)));
        var (parquet, csv) = (campaign.Folder.PathOf("t.parquet"), campaign.Folder.PathOf("t.csv"));
        RunExport.Write(run, parquet, new ExportOptions { Table = table });
        RunExport.Write(run, csv, new ExportOptions { Table = table });
        Rows($"CREATE TABLE text AS FROM '{parquet}' LIMIT 0; INSERT INTO text BY NAME FROM read_csv('{csv}', all_varchar = true, header = true)");

        Assert.NotEmpty(Rows("FROM text"));
        Assert.Equal(Rows("FROM text"), Rows($"FROM '{parquet}'"));
        AssertFiltersHold(parquet);
    }

    [Fact]
    public void EveryFilterHoldsOnAwkwardValuesInManyRowGroups()
    {
        string[] texts = ["a", "B", "Z", "é", "_x", "", "a b", "-1", "ß", "\uFF21", "😀", "Co+", "CO+", "10", "9"];
        var random = new Random(14);
        string path = campaign.Folder.PathOf("t.parquet");
        var times = new List<DateTime?>();
        using (var file = File.Create(path))
        using (var sink = new ParquetSink(file, [.. Enum.GetValues<ColumnType>().Select(type => new Column($"{type}", type))], cellsInGroup: 1))
        {
            for (int row = 0; row < 3000; row++)
            {
                int group = row / 100;
                bool known = group != 7 && random.Next(9) > 0;
                times.Add(known ? new DateTime(1969, 12, 20).AddDays(group).AddMicroseconds(random.Next(1_000_000_000)) : null);
                sink.Text(known ? texts[(group + random.Next(group % 3 + 1)) % texts.Length] : null).Integer(known ? (group - 15L) << 33 | (uint)random.Next(3) : null)
                    .Number(known ? (group - 15 + random.NextDouble()) / 7 : null).Flag(known ? group % 3 > random.Next(2) : null).Time(times[^1]).EndRow();
            }

            sink.Complete();
        }

        Assert.Equal(times.Select(time => time?.ToString("yyyy-MM-dd HH:mm:ss.ffffff", CultureInfo.InvariantCulture) ?? ""), Rows($"SELECT strftime(\"Time\", '%Y-%m-%d %H:%M:%S.%f') FROM '{path}'"));
        AssertFiltersHold(path);
    }

    /// <summary>The statistics of each row group bound its values, and filters count alike on the file and on a copy in memory.</summary>
    private void AssertFiltersHold(string path)
    {
        Rows($"CREATE TABLE copy AS FROM read_parquet('{path}', file_row_number = true)");
        foreach (string[] column in Rows($"SELECT column_name, column_type FROM (DESCRIBE FROM '{path}')").Select(row => row.Split('|')))
        {
            string name = $"\"{column[0]}\"";
            Assert.Empty(Rows($"""
                SELECT {name}, stats_min_value, stats_max_value FROM copy JOIN (
                  SELECT stats_min_value, stats_max_value, row_group_num_rows, sum(row_group_num_rows) OVER (ORDER BY row_group_id) AS past FROM parquet_metadata('{path}') WHERE path_in_schema = '{column[0]}')
                ON file_row_number < past AND file_row_number >= past - row_group_num_rows
                WHERE {name} < stats_min_value::{column[1]} OR {name} > stats_max_value::{column[1]}
                """));
            foreach (string value in Rows($"SELECT unnest(quantile_disc({name}, [0, 0.5, 1]))::VARCHAR FROM copy WHERE {name} IS NOT NULL").Distinct())
            {
                string Counts(string source) => string.Join(" UNION ALL ", new[] { $"= '{value}'", $"> '{value}'", "IS NULL" }.Select(test => $"SELECT count(*) FROM {source} WHERE {name} {test}"));
                Assert.Equal(Rows(Counts("copy")), Rows(Counts($"'{path}'")));
            }
        }
    }

    private List<string> Rows(string sql)
    {
        using var command = new DuckDBCommand(sql, duck);
        using var reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
        {
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(column => reader.GetValue(column) is double number
                ? number.ToString("G9", CultureInfo.InvariantCulture)
                : Convert.ToString(reader.GetValue(column), CultureInfo.InvariantCulture))));
        }

        return rows;
    }
}
