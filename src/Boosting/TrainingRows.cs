using Microsoft.ML;
using Microsoft.ML.Data;

namespace FlexMissing.Boosting;

/// <summary>The rows that have weight, as ML.NET reads them. Its own adapters generate code for every fit, which a bootstrap cannot afford.</summary>
internal sealed class TrainingRows : IDataView
{
    public const string WeightColumn = "Weight";

    public TrainingRows(TrainingSet training)
    {
        var kept = Enumerable.Range(0, training.Seen.Count).Where(row => training.Weights[row] > 0).ToArray();
        if (kept.Length == 0)
        {
            throw new InsufficientDataException("No row has any weight, so boosted trees cannot be fitted. Check the weights.");
        }

        var meanWeight = kept.Average(row => training.Weights[row]);
        Seen = Array.ConvertAll(kept, row => training.Seen[row]);
        Weights = Array.ConvertAll(kept, row => training.Weights[row] / meanWeight);
        double[][] values = [.. training.Features.Select(feature => Array.ConvertAll(kept, row => feature[row]))];
        Scales = Array.ConvertAll(values, Scale.Of);
        Features = [.. Scales.Zip(values, (scale, feature) => scale.Apply(feature))];
        ShareSeen = Weights.Where((_, row) => Seen[row]).Sum() / Weights.Sum();

        var schema = new DataViewSchema.Builder();
        schema.AddColumn("Label", BooleanDataViewType.Instance);
        schema.AddColumn(WeightColumn, NumberDataViewType.Single);
        schema.AddColumn("Features", new VectorDataViewType(NumberDataViewType.Single, Features.Length));
        Schema = schema.ToSchema();
    }

    public int Count => Seen.Length;

    public bool[] Seen { get; }

    /// <summary>Scaled to a mean of 1.</summary>
    public double[] Weights { get; }

    public Scale[] Scales { get; }

    public float[][] Features { get; }

    public double ShareSeen { get; }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [new Cursor(this)];

    private sealed class Cursor(TrainingRows rows) : DataViewRowCursor
    {
        private int row = -1;

        public override long Position => row;

        public override long Batch => 0;

        public override DataViewSchema Schema => rows.Schema;

        public override bool MoveNext() => ++row < rows.Count;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => (ValueGetter<TValue>)(Delegate)(column.Index switch
        {
            0 => new ValueGetter<bool>((ref seen) => seen = rows.Seen[row]),
            1 => new ValueGetter<float>((ref weight) => weight = (float)rows.Weights[row]),
            _ => new ValueGetter<VBuffer<float>>(CopyFeatures),
        });

        private void CopyFeatures(ref VBuffer<float> buffer)
        {
            var editor = VBufferEditor.Create(ref buffer, rows.Features.Length);
            for (var feature = 0; feature < rows.Features.Length; feature++)
            {
                editor.Values[feature] = rows.Features[feature][row];
            }

            buffer = editor.Commit();
        }
    }
}
