using System.Reflection;
using Parquet;
using Parquet.Meta;

namespace Labeling.Results;

/// <summary>
/// Mends the statistics by which readers skip row groups. Parquet.Net 6.1 gives those of every time column in milliseconds, and orders
/// text by UTF-16 where the format demands UTF-8. It has no setting for either, so its footer is changed just before it is written.
/// </summary>
internal static class ParquetFooter
{
    /// <param name="writer">Has written all row groups.</param>
    /// <param name="timeColumns">The places of the columns that were written as whole microseconds and are to be timestamps.</param>
    /// <param name="misordered">The row groups and columns whose text has characters on which the two orders differ.</param>
    public static void Mend(ParquetWriter writer, IEnumerable<int> timeColumns, IEnumerable<(int Group, int Column)> misordered)
    {
        var footer = (FileMetaData)FieldOf(FieldOf(writer, "ThriftFooter"), nameof(FileMetaData));
        foreach (var column in timeColumns.Select(place => footer.Schema[place + 1]))
        {
            column.ConvertedType = null;
            column.LogicalType = new LogicalType { TIMESTAMP = new TimestampType { IsAdjustedToUTC = false, Unit = new TimeUnit { MICROS = new MicroSeconds() } } };
        }

        foreach (var chunk in misordered.Select(place => footer.RowGroups[place.Group].Columns[place.Column].MetaData!))
        {
            chunk.Statistics = new Statistics { NullCount = chunk.Statistics?.NullCount };
        }
    }

    private static object FieldOf(object owner, string type) =>
        owner.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic).Single(field => field.FieldType.Name == type).GetValue(owner)!;
}
