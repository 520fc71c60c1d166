namespace FlexMissing.Files;

/// <summary>A range of an input, then a suffix, as a stream with a position of its own.</summary>
internal sealed class InputSlice(Input input, long start, long end, byte[] suffix) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => end - start + suffix.Length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var left = end - start - Position;
        var count = (int)Math.Clamp(left > 0 ? left : Length - Position, 0, buffer.Length);
        if (left > 0)
        {
            count = input.Read(start + Position, buffer[..count]);
        }
        else if (count > 0)
        {
            suffix.AsSpan((int)-left, count).CopyTo(buffer);
        }

        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.Current ? Position : Length);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
