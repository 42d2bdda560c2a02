using System.Reflection;
using PublicApiGenerator;

namespace PsSymbolic.Product.Tests;

/// <summary>
/// Pins what programs can call. After a change that is meant, rename the received file in snapshots/ to the verified one.
/// </summary>
public class PublicApiTests
{
    private static readonly ApiGeneratorOptions Options = new()
    {
        IncludeAssemblyAttributes = false,
        ExcludeAttributes = ["System.Diagnostics.DebuggerBrowsableAttribute", "System.Diagnostics.DebuggerNonUserCodeAttribute"],
    };

    [Fact]
    public Task Symbolic() => Pin("PsSymbolic.Symbolic");

    [Fact]
    public Task Numeric() => Pin("PsSymbolic.Numeric");

    [Fact]
    public Task FSharp() => Pin("PsSymbolic.FSharp");

    [Theory]
    [InlineData("PsSymbolic.Symbolic")]
    [InlineData("PsSymbolic.Numeric")]
    public void Public_types_are_immutable_and_exceptions_are_one_family(string library)
    {
        Type[] types = Assembly.Load(library).GetExportedTypes();
        Assert.All(
            types.Where(type => type.IsAssignableTo(typeof(Exception))), type =>
                Assert.True(type.IsAssignableTo(typeof(PsSymbolicException))));
        Assert.Empty(
            types.Where(type => !type.IsEnum).SelectMany(type => type.GetFields()).Where(field => !field.IsInitOnly && !field.IsLiteral)
                .ToList());
        Assert.Empty(
            types.SelectMany(type => type.GetProperties()).Where(IsMutable).Select(property => $"{property.DeclaringType}.{property.Name}")
                .ToList());
    }

    private static bool IsMutable(PropertyInfo property) =>
        property.DeclaringType != typeof(Exception)
        && (
            property.PropertyType.IsArray || (
                property.GetSetMethod() is { } setter && setter.ReturnParameter.GetRequiredCustomModifiers().Length == 0));

    private static Task Pin(string library) => Verify(Assembly.Load(library).GeneratePublicApi(Options));
}
