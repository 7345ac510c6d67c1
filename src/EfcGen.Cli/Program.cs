using System.CommandLine;

return new RootCommand("Turns control equations written in C# into fixed-point C.").Parse(args).Invoke();
