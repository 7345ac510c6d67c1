namespace EfcGen.Tooling.Tests.Identification;

public class IdentifyJsonTests
{
    [Fact]
    public Task The_json_keeps_its_shape()
    {
        using var folder = new TempFolder();

        return Verify(
            JsonShape.Of(CommandLine.Succeed("identify", folder.Write("run.csv", string.Join('\n', ExactLog.Surface.Lines())), "--json")));
    }
}
