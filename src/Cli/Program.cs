using System.CommandLine;
using Wavemend.Cli;
using Wavemend.Cli.Devices;

Command[] commands =
[
    DevicesCommand.Create(),
];

return await CommandRunner.RunAsync(commands, args);
