using Kusi.Analysis;
using Kusi.Control;
using Kusi.Device.Console;
using Kusi.Device.Text;
using Kusi.Sim.Plant;

namespace Kusi.Sim.Hil;

/// <summary>
/// Runs the plant in real time against a board's controller, with the desktop build deciding beside it. A request is
/// repeated until it is answered, so both see exactly the same inputs. Meanwhile the plant runs on, under the last commands.
/// </summary>
public sealed class HilRun
{
    // After this long the real heartbeat circuit would have stopped the power stage.
    private const int HeartbeatTicks = 10;
    private const int GiveUpTicks = 20 * ClosedLoop.TicksPerSecond;

    private readonly BoardLink _link;
    private readonly Controller _desktop;
    private readonly Action<HilExchange> _record;
    private readonly CancellationToken _cancel;
    private readonly Pacer _pacer = new();
    private readonly Measurements _sent = new();
    private readonly List<double> _latenciesMs = [];
    private Commands _commands = new();
    private TimeSpan _sentAt;
    private int _ticksWaited;
    private long _missed;
    private long _differences;
    private long? _firstDifferenceMs;
    private string? _stopped;

    private HilRun(BoardLink link, Controller desktop, Action<HilExchange> record, CancellationToken cancel) =>
        (_link, _desktop, _record, _cancel) = (link, desktop, record, cancel);

    /// <summary>The board takes the project's settings for this run only, and goes back to its own work afterwards.</summary>
    public static HilResult Run(
        BoardConsole board, HilRig rig, double seconds, Action<HilExchange> record, CancellationToken cancel)
    {
        var settings = rig.Project.ToControlSettings();
        board.Stage(settings.All.Select(setting => KeyValuePair.Create(setting.Key, setting.Text)));
        board.Send("hil start");
        try
        {
            return new HilRun(board.Link, new Controller(settings), record, cancel).Run(rig, seconds);
        }
        finally
        {
            try
            {
                board.Link.Ask("hil stop", CancellationToken.None);
            }
            catch (InputException)
            {
                // A board that hears nothing more leaves HIL mode by itself.
            }
        }
    }

    private HilResult Run(HilRig rig, double seconds)
    {
        var loop = rig.Close(Exchange);
        int repeatsBefore = _link.Repeats;
        for (; loop.TimeS < seconds && _stopped is null; _pacer.WaitForNextTick(_cancel))
        {
            _cancel.ThrowIfCancellationRequested();
            loop.Tick();
        }

        _latenciesMs.Sort();
        double Latency(double share) =>
            _latenciesMs.Count == 0 ? double.NaN : _latenciesMs[(int)Math.Ceiling(share * _latenciesMs.Count) - 1];
        return new HilResult(
            loop.Ticks, _latenciesMs.Count, _missed, _link.Repeats - repeatsBefore, _pacer.Slips, _differences, _firstDifferenceMs,
            Latency(0.5), Latency(0.99), Latency(1), _stopped);
    }

    private Commands Exchange(Measurements measured)
    {
        string? answer = null;
        try
        {
            Request(measured);
            answer = _link.Receive(_pacer.LeftOfTick, _cancel);
        }
        catch (InputException gone)
        {
            _stopped = gone.Message;
        }

        _missed += answer is null || _ticksWaited > 0 ? 1 : 0;
        _ticksWaited = answer is null ? _ticksWaited + 1 : 0;
        _stopped ??= _ticksWaited >= GiveUpTicks ? "The board stopped answering." : null;
        if (answer is not null)
        {
            Take(answer);
        }

        return _ticksWaited < HeartbeatTicks ? _commands : new Commands();
    }

    private void Request(Measurements measured)
    {
        if (_ticksWaited > 0)
        {
            _link.Repeat();
            return;
        }

        _sent.TimeMs = measured.TimeMs;
        foreach (var sensor in Enum.GetValues<Sensor>())
        {
            _sent.Reading(sensor) = measured.Reading(sensor);
        }

        _sentAt = _pacer.Now;
        _link.Send($"t {HilBoard.Request(_sent)}");
    }

    private void Take(string answer)
    {
        double latencyMs = (_pacer.Now - _sentAt).TotalMilliseconds;
        byte[] expected = HilBoard.Decision(_desktop, _desktop.Step(_sent));
        if (answer.Split(' ') is not ["ok", var text] || Parse.Base64(text) is not { } decided || decided.Length != expected.Length)
        {
            _stopped = "The board left HIL mode. It may have restarted: kusi device status says why.";
            return;
        }

        bool matches = decided.SequenceEqual(expected);
        _differences += matches ? 0 : 1;
        _firstDifferenceMs ??= matches ? null : _sent.TimeMs;
        _latenciesMs.Add(Math.Round(latencyMs, 1));
        var decision = HilDecision.Read(decided);
        _commands = decision.Commands;
        _record(new HilExchange(_sent, decision, matches, latencyMs));
    }
}
