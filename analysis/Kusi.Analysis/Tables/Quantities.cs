using static Kusi.Analysis.Tables.Quantity;

namespace Kusi.Analysis.Tables;

/// <summary>What is physically known about each <see cref="Quantity"/>.</summary>
internal static class Quantities
{
    public static Dimension? Dimension(this Quantity quantity) => quantity switch
    {
        WindSpeed or WindSpeedSd or WindU or WindV => Tables.Dimension.Speed,
        WindDirection or Pitch or AngleOfAttack => Tables.Dimension.Angle,
        Ghi or Dni or Dhi or BeamHorizontal or InPlane or InPlanePart => Tables.Dimension.Irradiance,
        Albedo or CapacityFactor or PowerCoefficient => Tables.Dimension.Ratio,
        RotorSpeed => Tables.Dimension.Rotation,
        Torque => Tables.Dimension.Torque,
        AirTemperature => Tables.Dimension.Temperature,
        Pressure or SeaLevelPressure => Tables.Dimension.Pressure,
        AirDensity => Tables.Dimension.Density,
        PvPower or WindPower or Power or Load => Tables.Dimension.Power,
        Flow => Tables.Dimension.Flow,
        _ => null,
    };

    public static string InWords(this Quantity quantity) => quantity switch
    {
        Ghi => "global irradiance",
        Dni => "beam irradiance",
        Dhi => "diffuse irradiance",
        BeamHorizontal => "beam irradiance on the level",
        InPlane => "irradiance on the panel",
        InPlanePart => "part of the irradiance on the panel",
        PvPower => "PV power",
        WindSpeedSd => "wind speed's deviation",
        WindU => "eastward wind",
        WindV => "northward wind",
        _ => EnumWords.Of(quantity).Replace('_', ' '),
    };

    public static bool IsOfRotor(this Quantity quantity) => quantity is >= RotorSpeed and <= HeldBack;

    public static bool IsIrradiance(this Quantity quantity) => quantity.Dimension() == Tables.Dimension.Irradiance;

    /// <summary>The values that a working sensor can give. Pyranometers read a little below zero at night.</summary>
    public static (double Min, double Max) Range(this Quantity quantity) => quantity switch
    {
        WindSpeed => (0, 75),
        WindSpeedSd => (0, 25),
        WindU or WindV => (-75, 75),
        WindDirection => (0, 360),
        Dni => (-50, 1420),
        _ when quantity.IsIrradiance() => (-50, 2000),
        Albedo => (0, 1),
        CapacityFactor => (-0.1, 1.5),
        AirTemperature => (-80, 60),
        Pressure => (45_000, 110_000),
        SeaLevelPressure => (45_000, 110_000),
        RotorSpeed => (0, 50_000),
        Pitch or AngleOfAttack => (-180, 180),
        TipSpeedRatio => (0, 50),
        LiftCoefficient => (-5, 5),
        DragCoefficient => (0, 3),
        AirDensity => (0.5, 1.7),
        _ => (-1e15, 1e15),
    };
}
