using System.Collections.ObjectModel;

namespace FlexMissing;

/// <summary>A list that prints and compares by its items, so that the records which hold one do too.</summary>
internal sealed class FrozenList<T>(IList<T> items) : ReadOnlyCollection<T>(items)
{
    private const int Shown = 20;

    public override bool Equals(object? other) => other is FrozenList<T> list && this.SequenceEqual(list);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join("; ", this.Take(Shown))}{(Count > Shown ? $"; and {Count - Shown} more" : "")}]";
}
