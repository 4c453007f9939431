using System.Globalization;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>The terms of one quantity's post-Newtonian series, from the table in pn-fluxes.csv.</summary>
/// <remarks>
/// The coefficients are results of Sago and Fujita (2016, arXiv:1505.01600) and Fujita and Shibata (2020, arXiv:2008.13554),
/// distributed by the Black Hole Perturbation Club, and taken as FastEMRIWaveforms 2.1.0 has them. A row is the term
/// coefficient · v^v · e^e · a^q · Y^Y · (ln v)^ln_v · κ^(−inv_kappa) · (coth χ)^coth_chi · (sinh χ cosh χ)^(−csch_sech_chi),
/// with v = p^(−1/2), κ = √(1 − a²) and χ = πa/κ.
/// </remarks>
internal sealed class FluxTable
{
    private const int SpinPowers = 7;

    private static readonly string[] Rows = ReadRows();

    private readonly List<Term> terms = [];
    private readonly FluxSeries.Monomial[] monomials;

    /// <param name="quantity">The name in the table's first column.</param>
    public FluxTable(char quantity)
    {
        List<FluxSeries.Monomial> distinct = [];
        foreach (var row in Array.FindAll(Rows, row => row[0] == quantity))
        {
            var cells = Array.ConvertAll(row.Split(',')[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            var (v, e, q, y, logarithm) = ((int)cells[0], (int)cells[1], (int)cells[2], (int)cells[3], cells[4] == 1);
            var horizonFactor = (int)(cells[5] + 2 * cells[6] + 3 * cells[7]); // no term has more than one of the three
            var monomial = new FluxSeries.Monomial(v, y, logarithm);
            if (!distinct.Contains(monomial))
            {
                distinct.Add(monomial);
            }

            var slot = distinct.IndexOf(monomial) * FluxSeries.EccentricityPowers + e / 2;
            terms.Add(new(slot, q, horizonFactor, cells[8] * cells[9], cells[8] * cells[10]));
        }

        monomials = [.. distinct];
    }

    /// <summary>Folds in all that stays fixed along an inspiral: the spin, and the weights of the 5PN and the 4PN series.</summary>
    public FluxSeries Fold(double a, double weight5Pn, double weight4Pn)
    {
        var kappa = Math.Sqrt(1 - a * a);
        var chi = Math.PI * a / kappa;
        double[] horizonFactors = [1, 1 / kappa, 1 / Math.Tanh(chi), 2 / Math.Sinh(2 * chi)];
        var spinPowers = new double[SpinPowers];
        for (var q = 0; q < SpinPowers; q++)
        {
            spinPowers[q] = Math.Pow(a, q);
        }

        var coefficients = new double[monomials.Length * FluxSeries.EccentricityPowers];
        foreach (var term in terms)
        {
            coefficients[term.Slot] +=
                (weight5Pn * term.In5Pn + weight4Pn * term.In4Pn) * spinPowers[term.SpinPower] * horizonFactors[term.HorizonFactor];
        }

        return new(monomials, coefficients);
    }

    private static string[] ReadRows()
    {
        using var reader = new StreamReader(typeof(FluxTable).Assembly.GetManifestResourceStream("pn-fluxes.csv")!);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[1..];
    }

    /// <summary>The term's coefficient in each of the two series, which is zero where it is left out.</summary>
    private sealed record Term(int Slot, int SpinPower, int HorizonFactor, double In5Pn, double In4Pn);
}
