using Kusi.Analysis.Projects;

namespace Kusi.Analysis.Rotor;

/// <summary>A fixed-pitch rotor and its generator, from the power coefficient against tip-speed ratio λ.</summary>
public sealed class RotorModel
{
    private const double ScanStepTsr = 0.01;

    private readonly Curve _torqueCoefficient;
    private readonly double _runawayTsr;

    public RotorModel(TurbineSpec turbine)
    {
        Turbine = turbine;

        // Cp/λ is interpolated, not Cp, so that the rotor has torque at rest. A table that ends with power left runs down to none.
        var (lastTsr, lastCp) = turbine.CpCurve[^1];
        _runawayTsr = lastCp > 0 ? 1.3 * lastTsr : lastTsr;
        _torqueCoefficient = new Curve(
        [
            (0, turbine.StartingCq),
            .. turbine.CpCurve.Select(point => (point.Tsr, point.Cp / point.Tsr)),
            (1.3 * lastTsr, Math.Min(0, lastCp / lastTsr)),
        ]);
    }

    public TurbineSpec Turbine { get; }

    /// <summary>T = ½·ρ·π·R³·v²·Cq(λ).</summary>
    public double AerodynamicTorqueNm(double windMps, double speedRadS, double airDensityKgM3)
    {
        double radiusM = Turbine.RadiusM;
        return windMps <= 0
            ? 0
            : 0.5 * airDensityKgM3 * Math.PI * radiusM * radiusM * radiusM * windMps * windMps
                * _torqueCoefficient.At(speedRadS * radiusM / windMps);
    }

    public double FrictionNm(double speedRadS) => Turbine.FrictionNm + (Turbine.ViscousFrictionNmS * speedRadS);

    /// <summary>The most that the rectifier could deliver in this wind held steady, at any speed and with no limit applied.</summary>
    public double BestPowerW(double windMps, double airDensityKgM3)
    {
        double bestW = 0;
        for (int step = 1; step * ScanStepTsr < _runawayTsr; step++)
        {
            double speedRadS = step * ScanStepTsr * windMps / Turbine.RadiusM;
            double currentA =
                (AerodynamicTorqueNm(windMps, speedRadS, airDensityKgM3) - FrictionNm(speedRadS)) / Turbine.GeneratorVSPerRad;
            bestW = Math.Max(bestW, currentA * ((Turbine.GeneratorVSPerRad * speedRadS) - (currentA * Turbine.GeneratorOhm)));
        }

        return bestW;
    }

    /// <summary>The steady wind above which the shorted generator cannot keep the rotor at or below a speed.</summary>
    public double BrakeHoldsUpToMps(double speedRadS, double airDensityKgM3)
    {
        double brakeNmS = Turbine.GeneratorVSPerRad * Turbine.GeneratorVSPerRad / Turbine.GeneratorOhm;
        bool Holds(double windMps) => Enumerable.Range(1, 200).Select(step => speedRadS * step / 200)
            .Any(radS => (brakeNmS * radS) + FrictionNm(radS) >= AerodynamicTorqueNm(windMps, radS, airDensityKgM3));
        return Enumerable.Range(0, 1000).Select(step => step / 10.0).TakeWhile(Holds).Last();
    }
}
