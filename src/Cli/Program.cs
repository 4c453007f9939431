using System.CommandLine;

var root = new RootCommand("Corrects a gravitational-wave posterior for the error of a fast waveform model.");
return await root.Parse(args).InvokeAsync();
