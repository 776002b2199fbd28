namespace Kusi.Cli.Output;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int CheckFailed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
