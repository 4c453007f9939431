using System.CommandLine;
using Wavemend.Cli;
using Wavemend.Cli.Commands;
using Wavemend.Cli.Devices;

Command[] commands =
[
    InferCommand.Create(),
    WaveformCommand.Create(),
    SimulateCommand.Create(),
    DevicesCommand.Create(),
];

return await CommandRunner.RunAsync(commands, args);
