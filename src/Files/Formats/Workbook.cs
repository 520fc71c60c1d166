using System.Text;
using ExcelDataReader;
using FlexMissing.Core;

namespace FlexMissing.Files;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    public static Dataset Read(Input input, ReadOptions options)
    {
        // ExcelDataReader asks for Windows-1252 whatever the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(input.Slice(0, input.Length));
            var sheets = Survey(reader);
            var sheet = Choose(sheets, options, input.Name);
            var source = sheets.Count > 1 ? $"sheet '{sheet.Name}' of {input.Name}" : input.Name;
            var header = sheet.Header ?? throw new BadInputException($"{source} is empty. Choose a sheet with --sheet, or check that the export finished.");
            header.Check(source, "row", options);
            var grid = new Grid(source, "row", header.Row.Line + 1, sheet.Rows - header.Row.Line);
            if (options.Sheet is null && options.Columns is null && sheets.Count(other => other.HasRows) > 1)
            {
                grid.Warnings.Add(new("other-sheets", $"The longest sheet, '{sheet.Name}', was read. The sheets are {List(sheets)}; choose another with --sheet."));
            }

            if (FormulaErrors.AreIn(input))
            {
                grid.Warnings.Add(new("formula-errors", $"{input.Name} has cells that show an error such as #N/A or #DIV/0!, which are read as gaps. Correct any that should hold a value."));
            }

            return grid.Read(header, null, options, columns => Fill(reader, sheet.Index, header, grid, columns));
        }
        catch (Exception failure) when (failure is not (FlexMissingException or OutOfMemoryException))
        {
            throw new BadInputException(
                $"{input.Name} cannot be read as an Excel workbook: it is damaged, has a password, or is another kind of archive. Unpack it, or save it again as .xlsx or CSV.", failure);
        }
    }

    private static List<Sheet> Survey(IExcelDataReader reader)
    {
        var sheets = new List<Sheet>();
        do
        {
            var rows = new List<SampleRow>();
            for (var line = 1; rows.Count < Header.SampleRows && reader.Read(); line++)
            {
                if (new SampleRow(line, line, Texts(reader)) is { IsBlank: false } row)
                {
                    rows.Add(row);
                }
            }

            sheets.Add(new(sheets.Count, reader.Name, reader.VisibleState is null or "visible", reader.RowCount, Header.Find(rows)));
        }
        while (reader.NextResult());
        return sheets;
    }

    private static Sheet Choose(List<Sheet> sheets, ReadOptions options, string source)
    {
        if (options.Sheet is { } wanted)
        {
            return sheets.Find(sheet => Words.canonical(sheet.Name).Equals(Words.canonical(wanted), StringComparison.OrdinalIgnoreCase))
                ?? (int.TryParse(wanted, out var number) ? sheets.ElementAtOrDefault(number - 1) : null)
                ?? throw new BadInputException($"{source} has no sheet '{wanted}'. Pass --sheet with one of {List(sheets)}.");
        }

        int Matches(Sheet sheet) => sheet.HasRows ? ColumnPlan.CountWanted(sheet.Header!.Names, options) : -1;
        var most = sheets.Max(Matches);
        var best = sheets.FindAll(sheet => Matches(sheet) == most);
        best = best.Exists(sheet => sheet.IsVisible) ? best.FindAll(sheet => sheet.IsVisible) : best;
        return best.Count > 1 && most > 0
            ? throw new BadInputException($"More than one sheet of {source} has these columns: {List(best)}. Choose one with --sheet.")
            : best.MaxBy(sheet => sheet.Rows)!;
    }

    private static void Fill(IExcelDataReader reader, int sheet, Header header, Grid grid, ColumnCells[] columns)
    {
        reader.Reset();
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }

        var (slot, lastSlot, lastRow) = (-header.Row.Line, 0, new object?[reader.FieldCount]);
        var cells = new object?[reader.FieldCount];
        for (; slot < grid.Lines.Length; slot++)
        {
            var exists = reader.Read();
            for (var field = 0; field < cells.Length; field++)
            {
                cells[field] = exists ? reader.GetValue(field) : null;
            }

            if (slot >= 0 && Array.TrueForAll(cells, cell => cell is null || (cell is string text && Cell.Trim(text).IsEmpty)))
            {
                grid.Empty(slot, Line.Bare, columns);
            }
            else if (slot >= 0)
            {
                Array.ForEach(columns, column => column.Set(slot, cells[column.Plan.Field]));
                (lastSlot, lastRow, cells) = (slot, cells, lastRow);
            }
        }

        if (header.Body.Count > 0)
        {
            header.CheckLastRow(Array.ConvertAll(lastRow, Text), grid.Locate(lastSlot));
        }

        SpreadMergedCells(reader.MergeCells ?? [], header.Row.Line, grid, columns);
    }

    /// <summary>A cell merged down a column shows its value in every row, but stores it only in the first.</summary>
    private static void SpreadMergedCells(CellRange[] ranges, int firstRow, Grid grid, ColumnCells[] columns)
    {
        foreach (var range in ranges.Where(range => range.FromRow >= firstRow && range.ToRow - firstRow < grid.Lines.Length))
        {
            foreach (var column in columns.Where(column => column.Plan.Field >= range.FromColumn && column.Plan.Field <= range.ToColumn))
            {
                var slot = range.FromRow - firstRow;
                if (column.Plan.Field > range.FromColumn && grid.Lines[slot] == Line.Data)
                {
                    throw new BadInputException($"Column '{column.Plan.Name}' is merged with its neighbour on {grid.Locate(slot)}. Unmerge the cells, and give each its value.");
                }

                column.Values.AsSpan(slot, range.ToRow - range.FromRow + 1).Fill(column.Values[slot]);
            }
        }
    }

    private static string[] Texts(IExcelDataReader reader) => [.. Enumerable.Range(0, reader.FieldCount).Select(field => Text(reader.GetValue(field)))];

    private static string Text(object? value) => value is null ? "" : Cell.Trim(ValueColumn.Describe(value)).ToString();

    private static string List(List<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => Cell.Show(sheet.Name)));

    private sealed record Sheet(int Index, string Name, bool IsVisible, int Rows, Header? Header)
    {
        public bool HasRows => Header is { Body.Count: > 0 };
    }
}
