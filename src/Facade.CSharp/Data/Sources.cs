using System.Data;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace FlexMissing;

/// <summary>Makes datasets from records and database readers.</summary>
internal static class Sources
{
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    private const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance;

    public static Dataset FromRecords<[DynamicallyAccessedMembers(Members)] T>(IEnumerable<T> records)
    {
        var properties = typeof(T).GetProperties(Visible)
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0)
            .Select(property => (property.Name, Type: property.PropertyType, Read: (Func<object, object?>)property.GetValue));
        var fields = typeof(T).GetFields(Visible)
            .Select(field => (field.Name, Type: field.FieldType, Read: (Func<object, object?>)field.GetValue));
        var members = properties.Concat(fields).Where(member => ValueColumn.Holds(member.Type)).ToList();
        if (members.Count == 0 || ValueColumn.Holds(typeof(T)))
        {
            throw new BadInputException(
                $"{typeof(T).Name} is not a record with public numbers or text. Pass one object for each row, or add columns with WithColumn.");
        }

        var columns = members.ConvertAll(member => new ValueColumn(member.Name, member.Type));
        foreach (var (row, record) in records.Index())
        {
            object present = record ?? throw new BadInputException($"Record {row + 1} is null. Remove it, or give it null values.");
            for (var i = 0; i < columns.Count; i++)
            {
                columns[i].Add(members[i].Read(present));
            }
        }

        return Finish(columns);
    }

    public static Dataset FromReader(IDataReader reader)
    {
        var fields = Enumerable.Range(0, reader.FieldCount)
            .Where(field => reader.GetFieldType(field) is not { } type || type == typeof(object) || ValueColumn.Holds(type))
            .ToList();
        var columns = fields.ConvertAll(field => new ValueColumn(reader.GetName(field), reader.GetFieldType(field) ?? typeof(object)));
        while (reader.Read())
        {
            for (var i = 0; i < columns.Count; i++)
            {
                columns[i].Add(reader.GetValue(fields[i]));
            }
        }

        return Finish(columns);
    }

    private static Dataset Finish(List<ValueColumn> columns)
    {
        var warnings = new List<Warning>();
        return new(Dataset.Create(columns.ConvertAll(column => column.Finish(warnings))), warnings.AsReadOnly());
    }
}
