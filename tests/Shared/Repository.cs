using System.Runtime.CompilerServices;

namespace PsSymbolic.Tests;

/// <summary>The checkout that the tests run from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    [ModuleInitializer]
    internal static void KeepSnapshotsTogether()
    {
        DiffEngine.DiffRunner.Disabled = true;
        DerivePathInfo((_, _, type, method) => new PathInfo(Path.Combine(Root, "snapshots"), type.Name, method.Name));
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PsSymbolic.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
