using System.Text;
using Kusi.Reports.Charts;
using static Kusi.Reports.Html;

namespace Kusi.Reports;

/// <summary>A key figure: what it is, its value with the unit, and a few words of context.</summary>
public readonly record struct Figure(string Label, string Value, string Note = "");

/// <summary>One HTML page that needs no network, with its tables as CSV beside it. All text given to it stays text.</summary>
public sealed class Report(string title, string subtitle = "")
{
    public const string FileName = "report.html";

    private readonly StringBuilder _body = new();
    private readonly List<string> _headings = [];
    private readonly List<Table> _tables = [];
    private int _charts;

    public Report Heading(string text)
    {
        _headings.Add(text);
        return Add($"<h2 id=\"s{_headings.Count}\">{Escape(text)}</h2>");
    }

    public Report Subheading(string text) => Add($"<h3>{Escape(text)}</h3>");

    public Report Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    /// <summary>A conclusion, set apart from the text.</summary>
    public Report Notice(string text) => Add($"<p class=\"notice\">{Escape(text)}</p>");

    /// <summary>Something that limits how far the results can be trusted.</summary>
    public Report Warning(string text) => Add($"<p class=\"notice warning\"><b>Caution.</b> {Escape(text)}</p>");

    public Report List(IEnumerable<string> items) =>
        Add($"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");

    public Report Figures(params IEnumerable<Figure> figures) => Add($"<dl>{string.Concat(figures.Select(figure =>
        $"<div><dt>{Escape(figure.Label)}</dt><dd>{Escape(figure.Value)}<small>{Escape(figure.Note)}</small></dd></div>"))}</dl>");

    /// <summary>Shows a table and saves it as CSV.</summary>
    public Report Table(Table table)
    {
        _tables.Add(table);
        return Add(table.ToHtml());
    }

    /// <summary>Saves a table that is too long to show, and links to it.</summary>
    public Report Attach(Table table)
    {
        _tables.Add(table);
        return Add($"<p>{Escape(table.Caption)}: {table.Link}</p>");
    }

    /// <summary>Points to a file that the caller saves beside the report.</summary>
    public Report Link(string caption, string fileName) =>
        Add($"<p>{Escape(caption)}: <a href=\"{Uri.EscapeDataString(fileName)}\">{Escape(fileName)}</a></p>");

    public Report Chart(Chart chart) => Add(chart.ToHtml($"c{++_charts}"));

    public string ToHtml()
    {
        string contents = _headings.Count < 4
            ? ""
            : $"<nav>{string.Concat(_headings.Select((text, i) => $"<a href=\"#s{i + 1}\">{Escape(text)}</a>"))}</nav>";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{Escape(title)}</title>
            <style>{Style}</style>
            </head>
            <body>
            <header><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p>{contents}</header>
            <main>
            {_body}</main>
            <footer>Made with Kusi {typeof(Report).Assembly.GetName().Version?.ToString(3)}</footer>
            </body>
            </html>

            """;
    }

    /// <summary>Writes the page and its tables into a folder that exists.</summary>
    public void Save(string folder, string fileName = FileName)
    {
        File.WriteAllText(Path.Combine(folder, fileName), ToHtml());
        foreach (var table in _tables)
        {
            using var writer = new StreamWriter(Path.Combine(folder, table.FileName));
            table.WriteCsv(writer);
        }
    }

    internal Report Maps(IEnumerable<MapChart> maps) =>
        Add($"<div class=\"maps\">{string.Concat(maps.Select(map => map.ToHtml()))}</div>");

    private Report Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
