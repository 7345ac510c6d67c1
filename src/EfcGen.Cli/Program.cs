using System.Text;
using EfcGen.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Tool.Run(args, new(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected));
