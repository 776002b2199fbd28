using System.CommandLine;
using System.Globalization;
using Kusi.Analysis;
using Kusi.Analysis.Economics;
using Kusi.Analysis.Projects;
using Kusi.Analysis.Sizing;
using Kusi.Analysis.Tables;
using Kusi.Reports;
using Kusi.Reports.Sizing;

namespace Kusi.Cli.Size;

internal static class SizeCommand
{
    private const string WeatherFile = "weather_from_log.csv";
    private const string Signature = "Written by kusi size";

    private static readonly Option<string?> Lpsp =
        WeatherOptions.Text("--lpsp", "SHARE", "The share of the demand that may go unserved, as 0.01 or 1%. Default: 1%.");
    private static readonly Option<string?> Survey =
        WeatherOptions.Text("--survey", "FILE", "Household survey (CSV or xlsx). Sizes for its mean home.");
    private static readonly Option<string?> Prices =
        WeatherOptions.Text("--prices", "FILE", "Price list: a TOML file with a [prices] table, in place of the project's.");

    private static readonly Option<string[]> Load = new("--load")
    {
        Description = "Measured load, or Kusi's log, in place of the appliances. Repeat it for several.",
        HelpName = "FILE",
    };

    private static readonly Option<string[]> Turbine = new("--turbine")
    {
        Description = "Another turbine to try: a TOML file with a [turbine] table, or a power curve. Repeat it for several.",
        HelpName = "FILE[=PRICE]",
    };

    public static Command Create()
    {
        var command = new Command(
            "size",
            "Find the cheapest system that keeps the lights on, from weather or from Kusi's own log.\n"
                + "Example: kusi size --weather site.epw --lpsp 2%")
        {
            WeatherOptions.Weather, Lpsp, Load, Survey, Turbine, Prices,
            CommonOptions.Seed, CommonOptions.Project, CommonOptions.Out, CommonOptions.Json,
        };
        WeatherOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        int seed = parsed.GetValue(CommonOptions.Seed);
        var inputs = SizingInputs.Load(LoadProject(parsed), seed);
        using var folder = new OutputFolder(parsed.GetValue(CommonOptions.Out), "size");
        RefuseToOverwrite(folder.Final(SizingReport.ProjectFile), parsed.GetValue(CommonOptions.Project));

        var study = SizingStudy.Of(inputs, seed);
        var words = new Words(study);
        SizingReport.Of(study, words).Save(folder.Staging);
        WriteProject(study, words, folder);
        folder.Commit();

        StudyOutput.Warn(study.Notes);
        if (parsed.GetValue(CommonOptions.Json))
        {
            JsonOutput.Print(SizeJson.Of(study, words, folder.Final(Report.FileName), folder.Final(SizingReport.ProjectFile)));
        }
        else
        {
            string conclusion = $"Project file: {folder.Final(SizingReport.ProjectFile)}";
            StudyOutput.Print([inputs.Weather.Label, words.Recommendation, words.TurbineVerdict],
                SizingReport.Headlines(study, words), conclusion, folder);
        }

        return study.MeetsTarget ? ExitStatus.Done : ExitStatus.CheckFailed;
    }

    // An earlier result may be replaced, but not the project that is being read, nor one that the user wrote.
    private static void RefuseToOverwrite(string path, string? project)
    {
        if (File.Exists(path) && (Path.GetFullPath(path) == Path.GetFullPath(project ?? ".")
            || File.ReadLines(path).FirstOrDefault()?.Contains(Signature, StringComparison.Ordinal) != true))
        {
            throw new InputException($"The result would overwrite {path}. Give another folder with --out.");
        }
    }

    private static Project LoadProject(ParseResult parsed)
    {
        var project = WeatherOptions.LoadProject(parsed);
        var (demand, sizing) = (project.Demand, project.Sizing);
        string? survey = parsed.GetValue(Survey);
        return project with
        {
            Data = parsed.GetValue(WeatherOptions.Weather) is [_, ..] weather
                ? project.Data with { Files = weather } : project.Data,
            Demand = demand with
            {
                Files = parsed.GetValue(Load) is [_, ..] load ? load : survey is null ? demand.Files : [],
                Survey = survey ?? demand.Survey,
            },
            Sizing = sizing with
            {
                TargetLpsp = parsed.GetValue(Lpsp) is { } target ? Share(target) : sizing.TargetLpsp,
                Turbines = [.. sizing.Turbines, .. (parsed.GetValue(Turbine) ?? []).Select(Offer)],
            },
            Prices = parsed.GetValue(Prices) is { } prices ? PriceList.Load(prices) : project.Prices,
        };
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static double Share(string text) =>
        (text is [.. var percent, '%'] ? Number(percent) / 100 : Number(text)) is >= 0 and <= SizingSpec.MaxLpsp and var share
        ? share
        : throw new InputException($"--lpsp must be a share from 0 to 0.5, or from 0% to 50%, not \"{text}\".");

    private static TurbineOffer Offer(string text) => File.Exists(text) || text.LastIndexOf('=') is not (> 0 and var at)
        ? new TurbineOffer(text)
        : new TurbineOffer(text[..at], Number(text[(at + 1)..]) is >= 0 and <= 1e12 and var price
            ? price : throw new InputException($"--turbine {text} must be FILE or FILE=PRICE."));

    private static void WriteProject(SizingStudy study, Words words, OutputFolder folder)
    {
        var (system, weather) = (study.System, study.Inputs.Weather);
        if (study.Inputs.IsFromLog)
        {
            // No other command can take a log for weather, so what was worked back from it is saved as a weather file.
            string source = weather.IsSynthetic ? "synthetic" : "estimated from a log";
            File.WriteAllLines(Path.Combine(folder.Staging, WeatherFile), weather.Hours.Take(study.Inputs.RecordedHours)
                .Select((hour, i) => Csv.Line(
                    weather.StartUtc.AddHours(i), hour.Sky.GhiWM2, hour.Sky.DniWM2, hour.Sky.DhiWM2, hour.WindMps, hour.AirC,
                    hour.AirDensityKgM3, source))
                .Prepend("time,ghi_w_m2,dni_w_m2,dhi_w_m2,wind_speed_m_s,air_temperature_c,air_density_kg_m3,source"));
            system = system with
            {
                Site = system.Site with
                {
                    LatitudeDeg = weather.Location.LatitudeDeg,
                    LongitudeDeg = weather.Location.LongitudeDeg,
                    UtcOffsetH = weather.UtcOffset.TotalHours,
                },
                Data = new()
                {
                    Files = [folder.Final(WeatherFile)],
                    WindHeightM = weather.WindHeightM,
                    Stamps = StampPosition.Start,
                    KeepFlagged = true,
                },
            };
        }

        string[] comments = [$"{Signature} for {weather.Label}.", words.Recommendation,
            .. study.Notes.Where(note => note.IsWarning).Select(note => note.Text)];
        File.WriteAllText(Path.Combine(folder.Staging, SizingReport.ProjectFile), ProjectWriter.ToToml(system, folder.Final("."), comments));
    }
}
