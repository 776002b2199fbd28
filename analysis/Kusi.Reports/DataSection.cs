using Kusi.Analysis;
using Kusi.Analysis.Tables;
using static System.FormattableString;

namespace Kusi.Reports;

/// <summary>What was read from each file, and all that was assumed, left out or filled.</summary>
internal static class DataSection
{
    private const int WarningsOnTop = 4;

    public static void AddWarnings(Report report, IReadOnlyList<Note> notes)
    {
        var warnings = notes.Where(note => note.IsWarning).ToList();
        warnings.Take(WarningsOnTop).ToList().ForEach(note => report.Warning(note.Text));
        if (warnings.Count > WarningsOnTop)
        {
            report.Warning($"There are {warnings.Count - WarningsOnTop} more cautions under \"The data\".");
        }
    }

    public static void Add(Report report, IReadOnlyList<DataFile> files, IReadOnlyList<Note> notes)
    {
        report.Heading("The data");
        if (files.Count > 0)
        {
            report.Table(new Table("files", "Files read", "File", "Format", "Rows", "Step", "Stamps mark the").Rows(files, file =>
                [Path.GetFileName(file.Name), file.Format, file.Rows, Step(file.Step), file.TimeConvention]));
            var columns = new Table("columns", "Columns read, and the values left out of each", "Column", "Read as", "Unit",
                "Height (m)", "Missing", "Impossible", "Stuck");
            foreach (var file in files)
            {
                columns.Rows(file.Channels, channel =>
                [
                    files.Count > 1 ? $"{Path.GetFileName(file.Name)}: {channel.Name}" : channel.Name,
                    EnumWords.Of(channel.Quantity).Replace('_', ' '), channel.UnitRead
                        + (channel.UnitIsAssumed ? " (assumed)" : ""),
                    channel.HeightM, channel.Missing, channel.Impossible, channel.Stuck,
                ]);
            }

            report.Table(columns);
        }

        if (notes.Count > 0)
        {
            report.Subheading("Assumed, left out and filled").List(notes.Select(note => note.Text));
        }
    }

    private static string Step(TimeSpan step) => step == TimeSpan.Zero ? "–" : step.TotalDays is >= 28 and <= 31 ? "1 month"
        : step.TotalDays >= 1 ? Invariant($"{step.TotalDays:0.#} d")
        : step.TotalHours >= 1 ? Invariant($"{step.TotalHours:0.##} h") : Invariant($"{step.TotalMinutes:0} min");
}
