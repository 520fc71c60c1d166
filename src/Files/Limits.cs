namespace FlexMissing.Files;

/// <summary>Sizes past which a file is refused. docs/data.md lists them for users.</summary>
internal static class Limits
{
    public const int Columns = 50_000;
    public const int Rows = 1_000_000_000;
    public const int Levels = 100_000;
    public const int Labels = 10_000_000;
    public const int LineBytes = 8 << 20;
    public const int TextBytes = 64 << 20;
    public const long SpooledBytes = 32L << 30;
}
