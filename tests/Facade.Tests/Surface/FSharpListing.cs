using System.Reflection;

namespace FlexMissing.Tests;

/// <summary>An F# assembly's public types, fields, cases and functions, without the members that the compiler derives from them.</summary>
internal static class FSharpListing
{
    private static readonly HashSet<string> Derived = ["CompareTo", "Equals", "GetHashCode", "ToString", "Tag", "Tags"];

    public static string Of(Assembly assembly) => string.Concat(
        assembly.GetExportedTypes()
            .Where(type => !Derived.Contains(type.Name) && type.BaseType != type.DeclaringType)
            .OrderBy(type => type.FullName, StringComparer.Ordinal)
            .Select(type => $"{type.FullName}\n{string.Concat(Members(type).Order(StringComparer.Ordinal).Select(member => $"    {member}\n"))}"));

    private static IEnumerable<string> Members(Type type) =>
        type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
            .Where(member => !Derived.Contains(member.Name))
            .Select(member => member switch
            {
                PropertyInfo property => $"{property.Name}: {Name(property.PropertyType)}",
                FieldInfo field => $"{field.Name}: {Name(field.FieldType)}",
                MethodInfo method when !method.Name.StartsWith("get_", StringComparison.Ordinal) => $"{method.Name}({Parameters(method)}): {Name(method.ReturnType)}",
                ConstructorInfo constructor => $"new({Parameters(constructor)})",
                _ => null,
            })
            .OfType<string>();

    private static string Parameters(MethodBase method) => string.Join(", ", method.GetParameters().Select(parameter => $"{parameter.Name}: {Name(parameter.ParameterType)}"));

    private static string Name(Type type) =>
        type.IsArray ? $"{Name(type.GetElementType()!)}[]"
        : type.IsGenericType ? $"{type.Name.Split('`')[0].Replace("FSharp", "")}<{string.Join(", ", type.GetGenericArguments().Select(Name))}>"
        : type.Name;
}
