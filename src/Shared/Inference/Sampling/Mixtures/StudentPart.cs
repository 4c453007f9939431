using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Mixtures;

/// <summary>A Student t distribution with a share in a mixture.</summary>
internal sealed class StudentPart
{
    private readonly Matrix<double> colour;
    private readonly double[] whiten;
    private readonly double logHeight;

    /// <param name="scale">Positive definite. The covariance is ν/(ν − 2) times this.</param>
    /// <param name="degrees">ν. The default gives tails heavy enough to bridge the space between two parts.</param>
    public StudentPart(double share, double[] centre, Matrix<double> scale, double degrees = 7)
    {
        (Share, Centre, Scale, Degrees) = (share, centre, scale, degrees);
        colour = scale.Cholesky().Factor;
        whiten = colour.Inverse().ToRowMajorArray();
        logHeight = Math.Log(share) - colour.Diagonal().Sum(Math.Log) - centre.Length * Math.Log(Degrees * Math.PI) / 2
            + SpecialFunctions.GammaLn((Degrees + centre.Length) / 2) - SpecialFunctions.GammaLn(Degrees / 2);
    }

    public double Share { get; }

    public double[] Centre { get; }

    public Matrix<double> Scale { get; }

    public double Degrees { get; }

    public StudentPart Times(double factor) => new(factor * Share, Centre, Scale, Degrees);

    public double[] Draw(RandomStream random) =>
        Centre + colour * (Math.Sqrt(Degrees / random.ChiSquare(Degrees)) * random.Gaussians(Centre.Length));

    /// <summary>The part's density times its share.</summary>
    public double Density(double[] point) =>
        Math.Exp(logHeight - (Degrees + point.Length) * Math.Log(1 + DistanceSquared(point) / Degrees) / 2);

    /// <summary>The log of the same for a normal distribution of this scale, up to a constant that all parts share.</summary>
    public double LogNormalDensity(double[] point) => logHeight - DistanceSquared(point) / 2;

    /// <summary>A Crank–Nicolson step that is reversible under this part (Grumitt et al. 2024, arXiv:2407.07781).</summary>
    public double[] Step(double[] point, double stride, RandomStream random)
    {
        var spread = Math.Sqrt((Degrees + DistanceSquared(point)) / random.ChiSquare(Degrees + point.Length));
        return Centre + Math.Sqrt(1 - stride * stride) * (point - Centre) + colour * (stride * spread * random.Gaussians(point.Length));
    }

    private double DistanceSquared(double[] point)
    {
        var (dimension, distanceSquared) = (point.Length, 0.0);
        for (var row = 0; row < dimension; row++)
        {
            var along = 0.0;
            for (var column = 0; column <= row; column++)
            {
                along += whiten[row * dimension + column] * (point[column] - Centre[column]);
            }

            distanceSquared += along * along;
        }

        return distanceSquared;
    }
}
