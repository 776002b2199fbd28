using System.Text.RegularExpressions;
using System.Xml.Linq;
using Kusi.Reports;
using Kusi.Reports.Charts;
using Kusi.Tests.Support;

namespace Kusi.Tests.Reports;

public class ReportTests
{
    private const string Markup = "<script>alert(1)</script>\"&\u0001^{x}";
    private static readonly DateTime Start = new(2024, 3, 1, 0, 0, 0, DateTimeKind.Utc);

    private static Report Everything(string text, double[] values) => new Report(text, text)
        .Heading(text).Subheading(text).Paragraph(text).Notice(text).Warning(text).List([text]).Figures(
            new Figure(text, text, text))
        .Table(new Table("t", text, text).Row(text))
        .Chart(new TimeChart(text, text, values.Select((_, i) => Start.AddMinutes(i)), TimeSpan.FromHours(3))
            .Area(text, values).Area(text, values, below: true).Line(text, values))
        .Chart(new XyChart(text, text, text).Line(text, values.Zip(values)).Points(text, values.Zip(values))
            .Histogram(text, values.Zip(values).Take(20), 1))
        .Chart(new BarChart(text, text, [text, text]).Bars(text, values))
        .Chart(new RoseChart(text).Petals(text, values.Take(16)));

    [Fact]
    public void Markup_stays_text_in_the_page_and_its_charts()
    {
        string html = Everything(Markup, [1, 2, 3]).ToHtml();
        Assert.DoesNotContain("<script", html);
        var drawings = Regex.Matches(html, "<svg.*?</svg>", RegexOptions.Singleline).Select(svg => XElement.Parse(svg.Value))
            .ToList();
        Assert.Equal(8, drawings.Count);
        Assert.Contains("<script>alert(1)</script>", drawings[0].Value);
    }

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new[] { 5.0 })]
    [InlineData(new[] { double.NaN, double.NaN })]
    [InlineData(new[] { 0.0, 0, 0 })]
    public void Charts_survive_empty_and_flat_data(double[] values) =>
        Assert.DoesNotContain("NaN", Everything("a", values).ToHtml());

    [Fact]
    public void Ids_are_unique_across_charts()
    {
        string[] ids = [.. Regex.Matches(Everything("a", [1, 2]).ToHtml(), " id=\"(.*?)\"").Select(match => match.Value)];
        Assert.True(ids.Length > 8);
        Assert.Distinct(ids);
    }

    [Fact]
    public void A_long_series_makes_a_small_page() =>
        Assert.InRange(
            Everything("a", [.. Enumerable.Range(0, 100_000).Select(i => 1 + Math.Sin(i))]).ToHtml().Length, 1, 1_000_000);

    [Fact]
    public void Tables_are_saved_with_formulas_disarmed_and_numbers_unrounded()
    {
        using var folder = new TempFolder();
        var table = new Table("t", "T", "Name", ("Value", "0.0")).Row("=1+2", -1.2345).Row("a,\"b\"", double.NaN);
        new Report("R").Table(table).Save(folder.Root);
        Assert.Equal("Name,Value\n'=1+2,-1.2345\n\"a,\"\"b\"\"\",\n", File.ReadAllText(folder.PathOf("t.csv")));
        Assert.Contains(">-1.2<", File.ReadAllText(folder.PathOf("report.html")));
    }
}
