using Kusi.Analysis.Farms;
using Kusi.Reports.Charts;
using Kusi.Reports.Resource;

namespace Kusi.Reports.Turbines;

/// <summary>The model of one farm that has wind: its mapping, its steps, its wakes and its bias.</summary>
internal sealed class FarmSection(Report report, Farm farm, string suffix)
{
    private const int HoursDrawn = 336;
    private readonly FarmWind _wind = farm.Wind!;
    private readonly FarmFit _fit = farm.Fit!;

    public static IEnumerable<Figure> Headlines(Farm farm)
    {
        if (farm.Fit is { Steps: [.., { Judged: var model }], Simple.Judged: var simple })
        {
            yield return new("RMSE, judged hours", model.Rmse.Show("0.0%"), $"of capacity; simple model {simple.Rmse.Show("0.0%")}");
            yield return new("MAE, judged hours", model.Mae.Show("0.0%"), $"of capacity; simple model {simple.Mae.Show("0.0%")}");
            yield return new("Correlation", model.Correlation.Show("0.000"), $"simple model {simple.Correlation.Show("0.000")}");
        }

        if (farm.Wind is { } wind)
        {
            yield return new("Mean wind at the site", $"{Mean(wind.LocalMps).Show("0.00")} m/s",
                $"at {wind.LocalHeightM.Show("0.# m")}; "
                + $"coarse wind {Mean(wind.CoarseMps).Show("0.00")} at {wind.CoarseHeightM.Show("0.# m")}");
        }
    }

    public void Add()
    {
        if (suffix != "")
        {
            report.Heading(farm.Name).Figures(Headlines(farm));
        }

        if (_fit.Simple is { } simple)
        {
            AddSteps(simple);
        }

        AddWind();
        if (_fit.Simple is not null || farm.Layout is not null)
        {
            AddWakes();
        }

        if (_fit.Simple is not null)
        {
            AddBias();
        }

        report.Attach(new Table($"output{suffix}", "Every hour, with output as a share of capacity", "time", "coarse_m_s",
            "hub_m_s", "modelled", "simple", "measured", "judged").Rows(Enumerable.Range(0, farm.Record.Hours), hour =>
            [
                farm.Record.StartUtc.AddHours(hour), _wind.CoarseMps[hour], _wind.HubMps[hour], _fit.Modelled[hour],
                _fit.SimpleModelled?[hour], farm.Measured?[hour], _fit.Simple is not null && hour >= _fit.FirstJudged ? 1 : 0,
            ]));
    }

    private static double Mean(double[] values) => values.Where(double.IsFinite).Average();

    private static string Name(FarmStep step) => step switch
    {
        FarmStep.Raw => "Coarse wind",
        FarmStep.WeibullMapping => "Weibull mapping",
        FarmStep.Losses => "Overall losses",
        FarmStep.SectorWake => "Wake by sector",
        FarmStep.BiasTable => "Bias table",
        FarmStep.Simple => "Simple model",
        _ => $"{step}",
    };

    private Report Heading(string text) => suffix == "" ? report.Heading(text) : report.Subheading(text);

    private void AddSteps(StepSkill simple)
    {
        var steps = _fit.Steps.Where(step => step.Applies).ToList();
        string idle = string.Join(", ", _fit.Steps.Except(steps).Select(step => Name(step.Step)));
        string worse = string.Join(", ", steps.Skip(1).Where((step, i) => step.Judged.Rmse > steps[i].Judged.Rmse + 5e-5)
            .Select(step => Name(step.Step)));
        var (first, hours) = (_fit.FirstJudged, Math.Min(HoursDrawn, farm.Record.Hours - _fit.FirstJudged));
        IEnumerable<double> Drawn(double[] shares) => shares.Skip(first).Take(hours).Select(share => 100 * share);
        Heading("Each step's gain")
            .Paragraph($"Fitted on {((double)_fit.FittedHours).Show("#,0")} hours, and judged on the "
                + $"{((double)_fit.JudgedHours).Show("#,0")} from {farm.Record.LocalTime(first):yyyy-MM-dd}. Each row adds to "
                + "the one above, and its gain is the fall in error. The simple model only moves the wind to the hub and "
                + "scales it to match the energy." + (idle == "" ? "" : $" These had nothing to do here: {idle}.")
                + (worse == "" ? "" : $" These did harm in the judged hours: {worse}."))
            .Table(new Table($"steps{suffix}", "Error in the judged hours, in % of capacity", "Step", ("MAE", "0.00"),
                ("MAE gain", "0.00"), ("RMSE", "0.00"), ("RMSE gain", "0.00"), ("RMSE ÷ simple", "0.00"), ("Bias", "0.00"),
                ("RMSE, fitted hours", "0.00"))
                .Rows(steps.Append(simple)
                    .Zip([null, .. steps.SkipLast(1), null], (step, before) => (Step: step, Before: before?.Judged)), item =>
                [
                    Name(item.Step.Step), 100 * item.Step.Judged.Mae, 100 * (item.Before?.Mae - item.Step.Judged.Mae),
                    100 * item.Step.Judged.Rmse, 100 * (item.Before?.Rmse - item.Step.Judged.Rmse),
                    item.Step.Judged.Rmse / simple.Judged.Rmse, 100 * item.Step.Judged.Bias, 100 * item.Step.Fitted.Rmse,
                ]))
            .Chart(steps.Append(simple).Aggregate(new TaylorChart("Taylor diagram of the judged hours"), (chart, step) =>
                chart.Model(Name(step.Step), step.Judged.Deviation / step.Judged.MeasuredDeviation, step.Judged.Correlation)))
            .Paragraph("The nearer a model lies to the black point, the better. The dashed rings round it mark equal RMS "
                + "error, once the means agree.")
            .Chart(new TimeChart("The first judged days", "Output (% of capacity)",
                    Enumerable.Range(first, hours).Select(hour => farm.Record.StartUtc.AddHours(hour + 0.5)),
                        farm.Record.UtcOffset)
            { YMin = 0 }
                .Line("Measured", Drawn(farm.Measured!), Hue.Black).Line("Model", Drawn(_fit.Modelled), Hue.Blue)
                .Line("Simple model", Drawn(_fit.SimpleModelled!), Hue.Orange, dashed: true));
    }

    private void AddWind()
    {
        Heading("The wind").Paragraph($"The hub is at {_wind.HubHeightM.Show("0.# m")}, and the shear exponent is "
            + $"{_wind.ShearExponent.Show("0.00")}. Output follows the {_fit.Model.Curve.Name}.");
        if (_wind.Mapping is not { } mapping)
        {
            report.Paragraph("Nothing is known of the site's own wind, so there is no mapping. Give a log with --local, or an "
                + "atlas's --weibull.");
            return;
        }

        double[] speeds = [.. Enumerable.Range(1, 100)
            .Select(step => step * 0.03 * Math.Max(mapping.Coarse.CMps, mapping.Local.CMps))];
        report.Chart(new XyChart("The mapping turns one distribution into the other", "Wind speed (m/s)",
            "Time (% per m/s)")
        { YMin = 0 }
                .Line("Coarse", speeds.Select(speed => (speed, 100 * mapping.Coarse.Pdf(speed))), Hue.Grey)
                .Line("Site", speeds.Select(speed => (speed, 100 * mapping.Local.Pdf(speed))), Hue.Wind))
            .Table(new Table($"weibull{suffix}", mapping.Hours > 0 ? $"Over the log's {((double)mapping.Hours).Show("#,0")} hours"
                    : "Over the whole record", "Wind", "Height (m)", ("k", "0.00"), ("c (m/s)", "0.00"), ("Mean (m/s)", "0.00"))
                .Row("Coarse", _wind.CoarseHeightM, mapping.Coarse.K, mapping.Coarse.CMps, mapping.Coarse.MeanMps)
                .Row("Site", mapping.HeightM, mapping.Local.K, mapping.Local.CMps, mapping.Local.MeanMps));
        if (mapping.Check is var (sheared, mapped))
        {
            report.Table(new Table($"wind_check{suffix}", "Mapped by the first half of those hours, and judged on the second",
                    "Coarse wind", ("Bias (m/s)", "0.00"), ("MAE (m/s)", "0.00"), ("RMSE (m/s)", "0.00"), ("Correlation", "0.00"))
                .Rows([("By shear alone", sheared), ("Mapped", mapped)], ((string Name, Skill Skill) item) =>
                    [item.Name, item.Skill.Bias, item.Skill.Mae, item.Skill.Rmse, item.Skill.Correlation]));
        }

        report.Link("The whole record with its wind corrected, for kusi size --weather", CorrectedWeather.FileName(suffix));
    }

    private void AddWakes()
    {
        var model = _fit.Model;
        double[]? jensen = farm.Layout?.SectorLosses();
        var single = (farm.Layout ?? new Jensen([], 1)) with { DiameterM = 1 };
        Column[] columns = ["From (°)", "Fitted hours", ("Loss", "0.0%"), ("Against the best", "0.0%"), ("Jensen's model", "0.0%")];
        int shown = jensen is null ? 4 : 5;
        Heading("Losses").Paragraph(
            _fit.Simple is null ? "With no measured output, each sector's loss is from Jensen's model of the layout."
                : "A sector's loss is the share of the wind's power that must go for the model to fit. It holds the wakes, "
                    + "and also whatever the coarse wind gets wrong from that side, so it can be negative. Against the best "
                    + $"sector, errors common to all drop out. A further {model.LineLoss.Show("0.0%")} of the output is lost "
                    + "at any wind, as in cables and stopped turbines.")
            .Table(new Table($"sectors{suffix}", "Loss in the wind's power, by sector", columns[..shown])
                .Rows(Enumerable.Range(0, FarmModel.Sectors), sector => new object?[]
                {
                    sector * FarmModel.SectorDeg, _fit.SectorHours[sector], model.SectorLosses[sector],
                    model.LossAgainstBest(sector), jensen?[sector],
                }[..shown]))
            .Table(new Table($"jensen{suffix}",
                $"Straight behind one turbine, by Jensen's formula with Ct {single.ThrustCoefficient.Show("0.##")} and "
                    + $"decay {single.Decay.Show("0.###")}", "Diameters behind", ("Speed lost", "0.0%"), ("Power lost", "0.0%"))
                .Rows([3, 5, 7, 10], apart => [apart, single.Deficit(apart), 1 - Math.Pow(1 - single.Deficit(apart), 3)]));
    }

    private void AddBias()
    {
        var bias = _fit.Model.Bias;
        var day = Enumerable.Range(0, 24).ToList();
        Heading("Bias by month and hour")
            .Paragraph("What is added to the output, by local time. Each value is shrunk by how little it stands out from chance."
                + (_fit.UnseenHours == 0 ? ""
                    : $" {((double)_fit.UnseenHours / _fit.JudgedHours).Show("0%")} of the judged hours are in months that "
                    + "the fit never saw, and get only the part for the time of day. The whole table needs a year to fit."))
            .Chart(Enumerable.Range(0, 4)
                .Aggregate(new XyChart("Bias table, by quarter", "Hour", "Added (% of capacity)"), (chart, quarter) =>
                chart.Line($"{Wording.Months[3 * quarter]}–{Wording.Months[3 * quarter + 2]}",
                    day.Select(hour => ((double)hour,
                        100 * Enumerable.Range(3 * quarter + 1, 3).Average(month => bias[month, hour]))))))
            .Attach(new Table($"bias{suffix}", "The table, in shares of capacity",
                ["Hour", .. Wording.Months.Select(month => new Column(month))])
                .Rows(day, hour => [hour, .. Enumerable.Range(1, 12).Select(month => (object)bias[month, hour])]));
    }
}
