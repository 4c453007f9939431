using ILGPU;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>A kernel's view of a matrix in a GPU's memory. Windows and transposes only change how it is indexed.</summary>
internal readonly struct Strided(ArrayView<double> data, long start, int height, int width, long rowStep, long columnStep)
{
    private readonly ArrayView<double> data = data;
    private readonly long start = start, rowStep = rowStep, columnStep = columnStep;

    public int Height { get; } = height;

    public int Width { get; } = width;

    public Strided Transposed => new(data, start, Width, Height, columnStep, rowStep);

    public ref double this[int row, int column] => ref data[start + row * rowStep + column * columnStep];

    public Strided Window(int top, int rows, int left, int columns) =>
        new(data, start + top * rowStep + left * columnStep, rows, columns, rowStep, columnStep);
}
