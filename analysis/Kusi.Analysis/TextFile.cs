using System.Text;

namespace Kusi.Analysis;

/// <summary>Reads a small file that a person typed, however their editor saved it.</summary>
public static class TextFile
{
    private const int MaxBytes = 4 << 20;

    public static string ReadAll(string path)
    {
        InputException.ThrowIfNoFile(path);
        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException($"{path} is larger than {MaxBytes >> 20} MB, too large for this kind of file.");
        }

        try
        {
            return File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true)).ReplaceLineEndings("\n");
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException($"{path} is not UTF-8 text. Save it as UTF-8.", error);
        }
    }
}
