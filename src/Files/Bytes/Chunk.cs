using System.Text.Unicode;

namespace FlexMissing.Files;

/// <summary>Whole rows of text, which one thread can parse alone.</summary>
/// <param name="Start">The position of its first byte.</param>
/// <param name="End">The position after its last byte.</param>
/// <param name="LinesBefore">The number of lines in earlier chunks.</param>
/// <param name="Lines">The number of lines in it.</param>
internal sealed record Chunk(long Start, long End, int LinesBefore, int Lines)
{
    private const int Block = 1 << 18;
    private const int Size = 1 << 21;

    /// <summary>
    /// Cuts the text at line ends outside quotes. Counting the lines first lets every column be allocated once, at its
    /// final size. <paramref name="isUtf8"/> tells whether the bytes are valid UTF-8.
    /// </summary>
    public static List<Chunk> Split(Input input, long start, out bool isUtf8)
    {
        var (chunks, buffer) = (new List<Chunk>(), new byte[Math.Min(Block, input.Length)]);
        var (position, length, lastLineEnd) = (start, input.Length, start);
        var (linesBefore, lines, inQuotes) = (0, 0, false);
        isUtf8 = true;
        while (position < length)
        {
            var block = buffer.AsSpan(0, input.Read(position, buffer));
            var isLast = position + block.Length >= length || block.IsEmpty;
            block = isLast ? block : block[..WholeLines(block)];
            position += block.Length;
            var endsLine = block is [.., (byte)'\n' or (byte)'\r'];
            isUtf8 &= Utf8.IsValid(block);
            inQuotes ^= block.Count((byte)'"') % 2 == 1;
            lines += CountLineEnds(block) + (isLast && !endsLine ? 1 : 0);
            lastLineEnd = endsLine ? position : lastLineEnd;
            if (position - lastLineEnd > Limits.LineBytes || linesBefore + lines > Limits.Rows)
            {
                throw new BadInputException(FormattableString.Invariant(
                    $"{input.Name} has a line over {Limits.LineBytes >> 20} MB, or over {Limits.Rows:N0} lines. Check that it is a table, and keep the part you need."));
            }

            if (isLast || (endsLine && !inQuotes && position - start >= Size))
            {
                chunks.Add(new(start, position, linesBefore, lines));
                (start, linesBefore, lines, length) = (position, linesBefore + lines, 0, isLast ? position : length);
            }
        }

        return chunks;
    }

    /// <summary>The length up to the last line end or, in a very long line, the last whole letter. A CR keeps its LF.</summary>
    private static int WholeLines(ReadOnlySpan<byte> block)
    {
        var feed = block.LastIndexOf((byte)'\n');
        var end = feed >= 0 ? feed : block[..^1].LastIndexOf((byte)'\r');
        return end >= 0 ? end + 1 : block.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF) is > 0 and var letter ? letter : block.Length;
    }

    private static int CountLineEnds(ReadOnlySpan<byte> block)
    {
        var returns = block.Count((byte)'\r');
        return block.Count((byte)'\n') + (returns == 0 ? 0 : returns - block.Count("\r\n"u8));
    }
}
