using System.CommandLine;
using Kusi.Analysis;
using static Kusi.Cli.Options.OptionKinds;

namespace Kusi.Cli.Turbines;

/// <summary>The size of a rotor that was measured.</summary>
internal static class RotorSize
{
    private static readonly Option<double?> Radius = Number("--radius", "M", 0.01, 200, "The rotor's radius.");
    private static readonly Option<double?> Diameter =
        Number("--diameter", "M", 0.02, 400, "The rotor's diameter, in place of --radius.");

    public static Option[] Options => [Radius, Diameter];

    public static double? RadiusM(ParseResult parsed) => (parsed.GetValue(Radius), parsed.GetValue(Diameter)) switch
    {
        ({ }, { }) => throw new InputException("Give --radius or --diameter, not both."),
        var (radius, diameter) => radius ?? diameter / 2,
    };
}
