using Kusi.Analysis.Solar;
using Kusi.Analysis.Tables;

namespace Kusi.Analysis.Weather;

/// <summary>Consecutive hours with no gaps, fit to simulate or size with.</summary>
public sealed record HourlyWeather
{
    /// <summary>What to call this weather wherever it shows. Synthetic weather says so here.</summary>
    public required string Label { get; init; }

    public bool IsSynthetic { get; init; }

    /// <summary>The year in <see cref="StartUtc"/> is nominal, and the last hour leads back into the first.</summary>
    public bool IsTypicalYear { get; init; }

    /// <summary>What was read, assumed, left out and filled.</summary>
    public IReadOnlyList<Note> Notes { get; init; } = [];

    public required Location Location { get; init; }

    /// <summary>Local standard time less UTC.</summary>
    public required TimeSpan UtcOffset { get; init; }

    /// <summary>The start of the first hour.</summary>
    public required DateTime StartUtc { get; init; }

    public required double WindHeightM { get; init; }

    public required IReadOnlyList<WeatherHour> Hours { get; init; }

    /// <summary>False for part of a year, whose totals must not be called annual.</summary>
    public bool CoversYear => Hours.Count >= 8760;
}

/// <summary>The means over one hour. The wind is at <see cref="HourlyWeather.WindHeightM"/>.</summary>
public readonly record struct WeatherHour(Sky Sky, double AirC, double AirDensityKgM3, double WindMps);
