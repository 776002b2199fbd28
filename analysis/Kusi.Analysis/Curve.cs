namespace Kusi.Analysis;

/// <summary>Straight lines between points of rising x, level beyond both ends.</summary>
/// <remarks>Math.NET's LinearSpline extrapolates instead, and its search is too slow for 20 Hz over years.</remarks>
internal sealed class Curve
{
    private readonly double[] _x;
    private readonly double[] _y;

    public Curve(IEnumerable<(double X, double Y)> points)
    {
        var list = points.ToList();
        (_x, _y) = ([.. list.Select(point => point.X)], [.. list.Select(point => point.Y)]);
    }

    public double At(double x)
    {
        if (x <= _x[0] || x >= _x[^1])
        {
            return x <= _x[0] ? _y[0] : _y[^1];
        }

        int low = 0;
        for (int high = _x.Length - 1; high - low > 1;)
        {
            int middle = (low + high) / 2;
            (low, high) = _x[middle] <= x ? (middle, high) : (low, middle);
        }

        return _y[low] + ((_y[low + 1] - _y[low]) * (x - _x[low]) / (_x[low + 1] - _x[low]));
    }

    /// <summary>The area under the curve from its first point to <paramref name="x"/>.</summary>
    public double AreaTo(double x)
    {
        double[] edges = [_x[0], .. _x.Skip(1).Where(edge => edge < x), x];
        return edges.Zip(edges.Skip(1), (from, to) => (to - from) * (At(from) + At(to)) / 2).Sum();
    }
}
