using System.Text;

namespace FlexMissing.Files;

/// <summary>Writes files that appear whole or not at all, and never in place of an input.</summary>
public static class OutputFile
{
    private const int MostLinks = 40;

    /// <summary>Finds out, before long work, whether <see cref="Write"/> would be refused.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="inputs">The files that must not be replaced; "-" stands for standard input.</param>
    /// <exception cref="BadInputException">The path is an input or a folder, or cannot be written.</exception>
    public static void Check(string path, IEnumerable<string> inputs) => Explaining(path, () =>
    {
        var target = Target(path, inputs);
        if (!IsDevice(path) && !IsDevice(target))
        {
            new FileStream(Beside(target), FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose).Dispose();
        }
    });

    /// <summary>Writes UTF-8 text to a temporary file beside the path, then renames it. A failure leaves any earlier file as it was.</summary>
    /// <param name="path">The file to write. A symbolic link is followed.</param>
    /// <param name="write">Writes the content.</param>
    /// <param name="inputs">The files that must not be replaced; "-" stands for standard input.</param>
    /// <exception cref="BadInputException">The path is an input or a folder, or cannot be written.</exception>
    public static void Write(string path, Action<TextWriter> write, IEnumerable<string> inputs) => Explaining(path, () =>
    {
        ArgumentNullException.ThrowIfNull(write);
        var target = Target(path, inputs);
        if (!TryWriteThrough(path, target, write))
        {
            Replace(target, write);
        }
    });

    /// <summary>A pipe or device is written to, since a rename would destroy it.</summary>
    private static bool TryWriteThrough(string path, string target, Action<TextWriter> write)
    {
        var isDevice = IsDevice(path) || IsDevice(target);
        if (!isDevice && new FileInfo(target) is not { Exists: true, Length: 0 })
        {
            return false;
        }

        using var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0);
        if (!isDevice && stream.CanSeek)
        {
            return false;
        }

        Fill(stream, write);
        return true;
    }

    private static void Replace(string target, Action<TextWriter> write)
    {
        var temporary = Beside(target);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                Fill(stream, write);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static void Fill(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }

    private static string Target(string path, IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        var target = Resolve(path, MostLinks);
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
        {
            throw new BadInputException($"{path} is a folder. Name a file in it.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new BadInputException($"Cannot write {path}: its folder does not exist. Create the folder, or choose another.");
        }

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (var input in inputs.Where(input => !string.IsNullOrEmpty(input) && !IsDevice(target)))
        {
            var source = Resolve(input == "-" ? "/dev/stdin" : input, MostLinks);
            if (source.Equals(target, comparison) || AreTwins(new(source), new(target)))
            {
                throw new BadInputException($"Writing {path} would replace the input {input}. Choose another name for the output.");
            }
        }

        return target;
    }

    /// <summary>.NET does not expose a file's identity. Hard links and second mounts agree in size, times and first bytes.</summary>
    private static bool AreTwins(FileInfo one, FileInfo other) =>
        one.Exists && other.Exists && one.Length > 0 && one.Length == other.Length
        && one.LastWriteTimeUtc == other.LastWriteTimeUtc && one.CreationTimeUtc == other.CreationTimeUtc
        && FirstBytes(one).SequenceEqual(FirstBytes(other));

    private static byte[] FirstBytes(FileInfo file)
    {
        using var reader = new BinaryReader(Input.Open(file.FullName));
        return reader.ReadBytes(1 << 16);
    }

    /// <summary>The full path, with every symbolic link along it followed.</summary>
    private static string Resolve(string path, int linksLeft)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = Resolve(parent, linksLeft);
        var file = new FileInfo(Path.Combine(folder, Path.GetFileName(full)));
        return file.LinkTarget is not { } link ? file.FullName
            : linksLeft > 0 ? Resolve(Path.Combine(folder, link), linksLeft - 1)
            : throw new IOException("Its links form a loop.");
    }

    private static bool IsDevice(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/dev/pts" && File.Exists(path);

    private static string Beside(string target) => Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.partial");

    private static void Explaining(string path, Action work)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new BadInputException("The output file has no usable name. Give it one.");
        }

        try
        {
            work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var cause = failure is UnauthorizedAccessException ? "permission is denied" : failure.Message.Split(" : ")[0].TrimEnd('.');
            throw new BadInputException($"Cannot write {path}: {cause}. Choose another place, or close the program that holds the file.", failure);
        }
    }
}
