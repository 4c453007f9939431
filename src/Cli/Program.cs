using System.CommandLine;
using Wavemend.Cli;

Command[] commands =
[
];

return await CommandRunner.RunAsync(commands, args);
