using System.CommandLine;
using Kusi.Sim.Hil;
using static Kusi.Cli.Options.OptionKinds;

namespace Kusi.Cli.Board;

/// <summary>Options of the commands that use a serial port.</summary>
internal static class BoardOptions
{
    public static readonly Option<string> Port = new("--port")
    {
        Description = "Serial port, such as COM5 or /dev/ttyUSB1.",
        HelpName = "PORT",
        Required = true,
    };

    private static readonly Option<double?> Sun = Number("--sun", "W/M2", 0, 1500, "The irradiance. Default: 800.");
    private static readonly Option<double?> Wind = Number("--wind", "M/S", 0, 40, "The mean wind. Default: 5.");
    private static readonly Option<double?> Load = Number("--load-w", "W", 0, 10_000, "The steady load. Default: 60.");

    /// <summary>Those that describe the plant which a board runs against.</summary>
    public static Option[] ForRig => [Sun, Wind, Load, CommonOptions.Seed, CommonOptions.Project];

    public static HilRig Rig(ParseResult parsed)
    {
        var usual = new HilRig(parsed.LoadProject(), Seed: CommonOptions.SeedOf(parsed));
        return usual with
        {
            SunWM2 = parsed.GetValue(Sun) ?? usual.SunWM2,
            WindMps = parsed.GetValue(Wind) ?? usual.WindMps,
            LoadW = parsed.GetValue(Load) ?? usual.LoadW,
        };
    }

    public static BoardConsole Open(ParseResult parsed, CancellationToken cancel) =>
        BoardConsole.Open(parsed.GetRequiredValue(Port), cancel);
}
