using System.Reflection;

namespace EfcGen.Package.Tests;

[CollectionDefinition(nameof(Feed))]
public sealed class SharedFeed : ICollectionFixture<Feed>;

/// <summary>A folder outside the checkout with this build's packages, and a nuget.config that leads to them.</summary>
public sealed class Feed : IDisposable
{
    public Feed()
    {
        Programs.Succeed(Repository.Root, "dotnet", "pack", "EfcGen.sln", "--no-build", "-nodeReuse:false",
            "-c", Property("Configuration"), $"-p:PackageOutputPath={Folder.PathOf("feed")}");

        // Other packages come from this machine's cache, so no network is needed. Ours never get into that cache.
        Folder.Write("nuget.config", $"""
            <configuration>
              <config><add key="globalPackagesFolder" value="packages" /></config>
              <packageSources><clear /><add key="ours" value="feed" /><add key="cache" value="{Property("PackageCache")}" /></packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="ours"><package pattern="EfcGen*" /></packageSource>
                <packageSource key="cache"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        Programs.Succeed(Folder.Path, "dotnet", "tool", "install", "EfcGen.Tool", "--tool-path", "tools", "--version", Version);
    }

    public static string Version => Property("Version");

    public TempFolder Folder { get; } = new();

    /// <summary>The installed command.</summary>
    public string Tool => Folder.PathOf("tools/efcgen");

    /// <summary>Writes a project that refers to one package, in a folder with a space in its name, and returns that folder.</summary>
    public string Project(string name, string package, string properties)
    {
        var file = Folder.Write($"my {name}/{name}.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost>
                <RestorePackagesPath>../packages</RestorePackagesPath>
                {properties}
              </PropertyGroup>
              <ItemGroup><PackageReference Include="{package}" Version="{Version}" /></ItemGroup>
            </Project>
            """);
        return Path.GetDirectoryName(file)!;
    }

    public void Dispose() => Folder.Dispose();

    public static string Property(string name) =>
        typeof(Feed).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == name).Value!;
}
