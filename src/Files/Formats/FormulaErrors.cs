using System.IO.Compression;

namespace FlexMissing.Files;

/// <summary>ExcelDataReader gives a failed formula as an empty cell, so such cells are sought in the workbook's XML.</summary>
internal static class FormulaErrors
{
    private static ReadOnlySpan<byte> Mark => " t=\"e\""u8;

    public static bool AreIn(Input input)
    {
        if (input.Head(2) is not [(byte)'P', (byte)'K'])
        {
            return false;
        }

        using var archive = new ZipArchive(input.Slice(0, input.Length));
        return archive.Entries.Any(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal) && HasMark(entry));
    }

    private static bool HasMark(ZipArchiveEntry sheet)
    {
        using var xml = sheet.Open();
        var block = new byte[1 << 16];
        while (xml.Read(block.AsSpan(Mark.Length)) is > 0 and var read)
        {
            if (block.AsSpan(0, Mark.Length + read).IndexOf(Mark) >= 0)
            {
                return true;
            }

            block.AsSpan(read, Mark.Length).CopyTo(block);
        }

        return false;
    }
}
