namespace PsSymbolic.Host.Tests;

/// <summary>A test that is skipped, by name, where a program is not on the path.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class InstalledAttribute : FactAttribute
{
    public InstalledAttribute(string program) =>
        Skip = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Any(at => File.Exists(Path.Combine(at, program))) == true
            ? null
            : $"{program} is missing";
}
