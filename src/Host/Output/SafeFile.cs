namespace PsSymbolic.Host;

/// <summary>Writes a file whole or not at all, so that a failed run leaves an existing one as it was.</summary>
internal static class SafeFile
{
    /// <summary>Refuses, before any work is done, a path that cannot be written.</summary>
    public static void Check(string path)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (Directory.Exists(path) || !Directory.Exists(folder))
        {
            throw new InvalidInputException(
                Directory.Exists(path) ? $"{path} is a folder. Name a file." : $"There is no folder for {path}. Make it, or name another.");
        }
    }

    public static void Write(string path, byte[] contents)
    {
        string? draft = null;
        try
        {
            // A link stays a link: the file behind it is replaced.
            var file = new FileInfo(path);
            string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            if (File.Exists(target) && new FileInfo(target).IsReadOnly)
            {
                throw new UnauthorizedAccessException("It is read-only.");
            }

            draft = Path.Combine(Path.GetDirectoryName(target)!, "." + Path.GetRandomFileName());
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                stream.Write(contents);
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new InvalidInputException($"{path} cannot be written: {exception.Message}", exception);
        }
    }
}
