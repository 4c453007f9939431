using System.CommandLine;
using Wavemend.Cli;
using Wavemend.Cli.Calibration;
using Wavemend.Cli.Commands;
using Wavemend.Cli.Devices;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Pipeline;

Command[] commands =
[
    DemoCommand.Create(),
    InferCommand.Create(),
    WaveformCommand.Create(),
    SimulateCommand.Create(),
    CalibrateCommand.Create(),
    CheckModelCommand.Create(),
    DevicesCommand.Create(),
    .. WorkerCommands.Create(),
    SubmitCommand.Create(),
    ResultsCommand.Create(),
    JobsCommand.Create(),
    DeadLettersCommand.Create(),
    StoreCommand.Create(),
    CanaryCommand.Create(),
];

return await CommandRunner.RunAsync(commands, args);

/// <summary>Declared because ASP.NET Core, which brings Kestrel, would otherwise make this class public.</summary>
internal sealed partial class Program;
