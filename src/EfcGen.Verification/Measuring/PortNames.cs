using EfcGen.Verification.Logs;

namespace EfcGen.Verification.Measuring;

internal static class PortNames
{
    /// <summary>Where a name stands among the manifest's, spelt as there or as in C# (<c>i.Alpha</c>); −1 if nowhere.</summary>
    public static int IndexOf(string name, IEnumerable<string> names)
    {
        var all = names.ToList();
        return all.IndexOf(name) is >= 0 and var exact ? exact : all.FindIndex(other => Column.KeyOf(other) == Column.KeyOf(name));
    }
}
