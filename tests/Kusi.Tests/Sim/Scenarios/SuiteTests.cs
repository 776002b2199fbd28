using CsCheck;
using Kusi.Control.Safety;
using Kusi.Sim.Scenarios;
using Kusi.Tests.Support;

namespace Kusi.Tests.Sim.Scenarios;

public class SuiteTests
{
    public static TheoryData<string> QuickScenarios =>
        [.. Suite.All.Where(scenario => scenario.Quick).Select(scenario => scenario.Name)];

    [Theory]
    [MemberData(nameof(QuickScenarios))]
    public void A_quick_scenario_passes(string name)
    {
        var scenario = Suite.All.Single(candidate => candidate.Name == name);
        AssertPasses(Bench.Run(scenario with { Seeds = Math.Min(scenario.Seeds, 2), WithBaseline = false }));
    }

    [Fact]
    public void Random_weather_loads_and_faults_keep_the_standing_limits() =>
        Gen.Int[1, 1_000_000].Sample(seed =>
            AssertPasses(Bench.Run(RandomScenario.Create(seed, 600))), seed: "0000000000a1", iter: 200, threads: 1);

    [Fact]
    public void Every_fault_is_provoked_by_a_scenario_and_explained_in_the_docs()
    {
        string[] faults = [.. Enum.GetValues<Faults>().SelectMany(Bench.FaultNames)];
        string table = File.ReadAllText(Repository.PathOf("docs/faults.md"));

        Assert.Empty(faults.Except(Suite.All.SelectMany(scenario => scenario.ExpectFaults ?? [])));
        Assert.All(faults, fault => Assert.Contains($"| `{fault}` |", table));
    }

    internal static void AssertPasses(Verdict verdict) => Assert.True(
        verdict.Passed,
        $"{verdict.Scenario.Name}: {verdict.Scenario.Title}. Faults: {string.Join(", ", verdict.Faults)}. "
        + string.Join("; ", verdict.Checks.Where(check => !check.Passed)));
}
