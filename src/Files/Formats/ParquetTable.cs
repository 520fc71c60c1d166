using Parquet;
using Parquet.Schema;

namespace FlexMissing.Files;

/// <summary>Reads the flat columns of a Parquet file, one row group at a time.</summary>
internal static class ParquetTable
{
    // On the thread pool, so that blocking cannot deadlock a caller's synchronisation context.
    public static Dataset Read(Input input, ReadOptions options) => Task.Run(() => ReadAsync(input, options)).GetAwaiter().GetResult();

    private static async Task<Dataset> ReadAsync(Input input, ReadOptions options)
    {
        try
        {
            await using var reader = await ParquetReader.CreateAsync(input.Slice(0, input.Length));
            var fields = reader.Schema.Fields;
            var rows = reader.RowGroups.Sum(group => group.RowCount);
            if (rows > Limits.Rows)
            {
                throw new BadInputException(FormattableString.Invariant($"{input.Name} has more than {Limits.Rows:N0} rows. Keep the part you need."));
            }

            var grid = new Grid(input.Name, "row", 1, (int)rows);
            var unusable = fields.Where(field => !IsFlat(field)).Select(field => field.Name).ToArray();
            if (unusable.Length > 0)
            {
                var fault = $"{input.Name} holds lists, structures or bytes in {string.Join(", ", unusable.Select(Cell.Show))}. Flatten such a column to use it.";
                if (ColumnPlan.CountWanted(unusable, options) > 0)
                {
                    throw new BadInputException(fault);
                }

                grid.Warnings.AddRange(options.Columns is null ? [new("skipped-column", $"A column was left out. {fault}")] : []);
            }

            var names = fields.Select(field => IsFlat(field) && !field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? field.Name : "");
            return grid.Read(Header.Of([.. names]), null, options, columns => FillAsync(reader, columns).GetAwaiter().GetResult());
        }
        catch (Exception failure) when (failure is not (FlexMissingException or OutOfMemoryException))
        {
            throw new BadInputException($"{input.Name} cannot be read as Parquet: it is damaged, cut short or encrypted. Copy or write it again.", failure);
        }
    }

    private static bool IsFlat(Field field) =>
        field is DataField { IsArray: false } data && data.ClrType != typeof(byte[]) && data.ClrType != typeof(ReadOnlyMemory<byte>);

    private static async Task FillAsync(ParquetReader reader, ColumnCells[] columns)
    {
        for (int index = 0, first = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            foreach (var column in group.RowCount > 0 ? columns : [])
            {
                var field = (DataField)reader.Schema.Fields[column.Plan.Field];
                if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
                {
                    var texts = new string?[group.RowCount];
                    await group.ReadAsync(field, texts.AsMemory());
                    for (var row = 0; row < texts.Length; row++)
                    {
                        column.Set(first + row, texts[row].AsSpan());
                    }
                }
                else
                {
                    var copy = ((Func<ParquetRowGroupReader, DataField, ColumnCells, int, Task>)CopyAsync<int>).Method.GetGenericMethodDefinition();
                    await (Task)copy.MakeGenericMethod(field.ClrType).Invoke(null, [group, field, column, first])!;
                }
            }

            first += (int)group.RowCount;
        }
    }

    private static async Task CopyAsync<T>(ParquetRowGroupReader group, DataField field, ColumnCells column, int first)
        where T : struct
    {
        if (field.IsNullable)
        {
            var values = new T?[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            for (var row = 0; row < values.Length; row++)
            {
                Set(column, first + row, values[row]);
            }
        }
        else
        {
            var values = new T[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            for (var row = 0; row < values.Length; row++)
            {
                Set<T>(column, first + row, values[row]);
            }
        }
    }

    /// <summary>The usual types are not boxed.</summary>
    private static void Set<T>(ColumnCells column, int slot, T? cell)
        where T : struct
    {
        switch (cell)
        {
            case null:
                column.Set(slot, double.NaN);
                break;
            case double number:
                column.Set(slot, number);
                break;
            case int number:
                column.Set(slot, number);
                break;
            case long number and > -ValueColumn.LargestExactInteger and < ValueColumn.LargestExactInteger:
                column.Set(slot, number);
                break;
            default:
                column.Set(slot, (object)cell);
                break;
        }
    }
}
