using Kusi.Control;

namespace Kusi.Sim.Plant;

/// <summary>Named as the columns of <c>kusi cosim</c>.</summary>
public enum Sensor
{
    PvV,
    PvA,
    WindV,
    WindA,
    RotorRpm,
    WindMps,
    BatteryV,
    BatteryA,
    LoadA,
    BatteryC,
    HeatsinkC,
    BatteryCheckV,
}

/// <summary>Reaches the fields of <see cref="Measurements"/> by sensor.</summary>
internal static class SensorColumns
{
    public static string Name(Sensor sensor) => sensor == Sensor.WindMps ? "wind_m_s" : Analysis.EnumWords.Of(sensor);

    public static ref float Reading(this Measurements measured, Sensor sensor)
    {
        switch (sensor)
        {
            case Sensor.PvV: return ref measured.PvV;
            case Sensor.PvA: return ref measured.PvA;
            case Sensor.WindV: return ref measured.WindV;
            case Sensor.WindA: return ref measured.WindA;
            case Sensor.RotorRpm: return ref measured.RotorRpm;
            case Sensor.WindMps: return ref measured.WindMps;
            case Sensor.BatteryV: return ref measured.BatteryV;
            case Sensor.BatteryA: return ref measured.BatteryA;
            case Sensor.LoadA: return ref measured.LoadA;
            case Sensor.BatteryC: return ref measured.BatteryC;
            case Sensor.HeatsinkC: return ref measured.HeatsinkC;
            default: return ref measured.BatteryCheckV;
        }
    }
}
