using System.Diagnostics;

namespace Kusi.Cli.Output;

/// <summary>Progress on standard error: one line redrawn on a terminal, or a line for each tenth in a log.</summary>
internal sealed class Progress(string task) : IDisposable
{
    // A run of a few seconds needs none, and its first estimates would be wild.
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly Lock _lock = new();
    private int _shownPct;

    public void Report(double share)
    {
        lock (_lock)
        {
            int pct = (int)(100 * share);
            bool hasMoved = Console.IsErrorRedirected ? pct / 10 > _shownPct / 10 : pct > _shownPct;
            if (hasMoved && pct < 100 && _watch.Elapsed > Quiet)
            {
                _shownPct = pct;
                string line = $"{task}: {pct}%, about {_watch.Elapsed.TotalSeconds * (1 - share) / share:0} s left";
                Console.Error.Write(Console.IsErrorRedirected ? line + Environment.NewLine : $"\r{line}   ");
            }
        }
    }

    public void Dispose()
    {
        if (_shownPct > 0 && !Console.IsErrorRedirected)
        {
            Console.Error.Write($"\r{new string(' ', task.Length + 40)}\r");
        }
    }
}
