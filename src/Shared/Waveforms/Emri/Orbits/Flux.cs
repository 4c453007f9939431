using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>The rates (F_p, F_e, F_Y) at which radiation changes an orbit, per unit of ηt/m: (1 − c)·F(5PN) + c·F(4PN).</summary>
/// <remarks>
/// With k = (1 − e²)^(3/2): F_p = −(64/5)kv⁶Σ_p, F_e = −(304/15)kev⁸Σ_e and F_Y = −(244/15)ka(1 − Y²)v⁸Σ_Y.
/// At Y = 1 exactly, FastEMRIWaveforms takes the 5PN part from the fluxes of energy and angular momentum, and so does this.
/// </remarks>
internal sealed class Flux
{
    private static readonly FluxTable PTable = new('p'), ETable = new('e'), YTable = new('Y');
    private static readonly Lazy<FluxTable> EnergyTable = new(() => new('E')), MomentumTable = new(() => new('L'));

    private readonly double a;
    private readonly FluxSeries pSeries, eSeries, ySeries;
    private readonly (FluxSeries Energy, FluxSeries Momentum)? equatorial;

    /// <param name="blend4Pn">c, the weight of the 4PN series.</param>
    /// <param name="progradeEquatorial">Whether Y = 1.</param>
    public Flux(double a, double blend4Pn, bool progradeEquatorial)
    {
        this.a = a;
        var weight5Pn = progradeEquatorial ? 0 : 1 - blend4Pn;
        pSeries = PTable.Fold(a, weight5Pn, blend4Pn);
        eSeries = ETable.Fold(a, weight5Pn, blend4Pn);
        ySeries = YTable.Fold(a, weight5Pn, blend4Pn);
        if (progradeEquatorial)
        {
            equatorial = (EnergyTable.Value.Fold(a, 1 - blend4Pn, 0), MomentumTable.Value.Fold(a, 1 - blend4Pn, 0));
        }
    }

    /// <summary>The three rates, each in the place of its element.</summary>
    public Orbit At(Orbit orbit)
    {
        var (p, e, y) = At(Vector.Create(orbit.P), Vector.Create(orbit.E), Vector.Create(orbit.Y));
        return new(p[0], e[0], y[0]);
    }

    /// <summary>The rates for one orbit in each lane.</summary>
    [MethodImpl(Compile.HotLoop)]
    public (Vector<double> P, Vector<double> E, Vector<double> Y) At(Vector<double> p, Vector<double> e, Vector<double> y)
    {
        var v2 = Vector<double>.One / p;
        var v = Vector.SquareRoot(v2);
        var logV = Vector.Log(v);
        var flatness = Vector<double>.One - e * e;
        var kv6 = flatness * Vector.SquareRoot(flatness) * v2 * v2 * v2;
        var pRate = -64.0 / 5 * kv6 * pSeries.Sum(v, logV, e, y);
        var eRate = -304.0 / 15 * kv6 * v2 * e * eSeries.Sum(v, logV, e, y);
        var yRate = -244.0 / 15 * a * kv6 * v2 * (Vector<double>.One - y * y) * ySeries.Sum(v, logV, e, y);
        if (equatorial is var (energy, momentum))
        {
            var energyRate = -32.0 / 5 * kv6 * v2 * v2 * energy.Sum(v, logV, e, y);
            var momentumRate = -32.0 / 5 * kv6 * v * momentum.Sum(v, logV, e, y);
            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                var rates = FromConstants(new(p[lane], e[lane], 1), energyRate[lane], momentumRate[lane]);
                pRate = pRate.WithElement(lane, pRate[lane] + rates.P);
                eRate = eRate.WithElement(lane, eRate[lane] + rates.E);
            }
        }

        return (pRate, eRate, yRate);
    }

    /// <summary>Turns the rates of E and L of an equatorial orbit into those of p and e.</summary>
    private Orbit FromConstants(Orbit orbit, double energyRate, double momentumRate)
    {
        var points = new TurningPoints(a, orbit);
        var (p, (energy, l)) = (orbit.P, points.Solve());
        if (orbit.E == 0)
        {
            var (binding, x) = (1 - energy * energy, l - a * energy);
            var change = (4 * energy * p * p * p + 2 * a * a * energy * p - 2 * a * x) * energyRate + 2 * (x - l * p) * momentumRate;
            return new(change / (6 * binding * p * p - 6 * p + a * a * binding + l * l), 0, 0);
        }

        var outer = points.Drift(orbit.Apoapsis, energy, l, energyRate, momentumRate);
        var inner = points.Drift(orbit.Periapsis, energy, l, energyRate, momentumRate);
        var pRate = -p * p * (outer + inner) / 2;
        return new(pRate, p * (inner - outer) / 2 + orbit.E * pRate / p, 0);
    }
}
