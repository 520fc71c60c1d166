using System.Text;

namespace FlexMissing.Cli;

/// <summary>Stops a long write at Ctrl+C, while its temporary file can still be removed.</summary>
internal sealed class CancellableWriter(TextWriter inner, CancellationToken cancellation) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Write([value]);

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

    public override void Write(ReadOnlySpan<char> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        inner.Write(buffer);
    }
}
