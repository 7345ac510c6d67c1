using System.Runtime.Serialization.Json;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace EfcGen.Build;

/// <summary>.NET Standard has no other reader of JSON than this, and the build step may bring none.</summary>
internal static class Json
{
    /// <summary>A member is an element of its name, and an array's elements are named <c>item</c>.</summary>
    public static XElement Read(string text)
    {
        using var reader = JsonReaderWriterFactory.CreateJsonReader(Encoding.UTF8.GetBytes(text), XmlDictionaryReaderQuotas.Max);
        return XElement.Load(reader);
    }
}
